//! The MIK LAN blocks, between soft PLCs.

use super::Plc;
use crate::support::Sandbox;

/// A controller that offers `mine` as block 2, and listens to block 2 of controllers 1, 10 and 11.
fn controller(mine: f32, list: &str) -> String {
    let inputs: String = (2..=11).map(|n| format!("IN{n} := 0.0, ")).collect();
    format!(
        "USING Mik; PROGRAM main VAR mine : REAL := {mine:?}; END_VAR FBD
        offer : LAN_OUT(IN1 := mine, {inputs} IN12 := -mine, nBLOCK := 2);
        a : LAN_IN(nDEV := 1, nBLOCK := 2); b : LAN_IN(nDEV := 10, nBLOCK := 2); c : LAN_IN(nDEV := 11, nBLOCK := 2);
        {list} END_FBD END_PROGRAM"
    )
}

#[test]
fn every_controller_hears_each_message_on_the_masters_list() {
    let list = "sv : LAN_SV(dMASTER := TRUE, qNODE := 5, NODE1 := 1, Blk_NODE1 := 2, NODE2 := 10, Blk_NODE2 := 2,
        NODE3 := 11, Blk_NODE3 := 2, NODE4 := 10, Blk_NODE4 := 3, NODE5 := 12, Blk_NODE5 := 2);";
    let sandbox = Sandbox::with("master.fbd", controller(1.5, list));
    sandbox.write("ten.fbd", controller(10.5, ""));
    sandbox.write("eleven.fbd", controller(11.5, ""));
    let (ten, eleven) = (Plc::serve(&sandbox, "ten.fbd"), Plc::serve(&sandbox, "eleven.fbd"));
    let peer = |address: u8, plc: &Plc| format!("[[peer]]\naddress = {address}\ntcp = '{}'\n", plc.modbus);
    sandbox.write("lan.toml", format!("lan_address = 1\n{}{}", peer(10, &ten), peer(11, &eleven)));
    let master = Plc::serve(&sandbox, "master.fbd --io lan.toml");

    for plc in [&master, &ten, &eleven] {
        plc.wait_for("a.OUT_1 b.OUT_1 c.OUT_12 b.dLAN", &["1.5", "10.5", "-11.5", "TRUE"]);
    }
    let errors = "sv.dErr1 sv.dErr2 sv.dErr3 sv.dErr4 sv.dErr5";
    master.wait_for(errors, &["FALSE", "FALSE", "FALSE", "TRUE", "TRUE"]);

    eleven.takt("stop").ok();
    ten.takt("set mine=0.1").ok();
    master.wait_for("sv.dErr3 b.OUT_1 c.OUT_1", &["TRUE", "0.1", "11.5"]);
    eleven.takt("start").ok();
    drop(ten);
    master.wait_for(errors, &["FALSE", "TRUE", "FALSE", "TRUE", "TRUE"]);
    master.wait_for_log("LAN peer 10", 1);
}
