use std::vec::Vec;

use super::*;
use crate::mik::{Lan, Request};

#[test]
fn lan_out_offers_its_inputs() {
    let mut sender = mik("LAN_OUT", &[("nBLOCK", 99.), ("IN1", 11.5), ("IN12", -2.)]);
    assert_eq!(sender.area::<Lan>().offered(99), None);
    let offer = *sender.step().area::<Lan>().offered(99).unwrap();
    assert_eq!((offer[0], offer[1], offer[11]), (11.5, 0.0, -2.0));
    assert_eq!(sender.set("nBLOCK", -1).step().area::<Lan>().offered(-1), None);
}

#[test]
fn lan_in_takes_its_senders_messages_and_notices_silence() {
    let mut receiver = mik("LAN_IN", &[("nDEV", 10.), ("nBLOCK", 2.), ("SP_12", 7.)]);
    let pins = ["OUT_12", "MEM_12", "dLAN"];
    receiver.area::<Lan>().receive(10, 3, &[1.0; 12]);
    assert_eq!(receiver.step().all(pins), [7., 0., 0.]);
    receiver.area::<Lan>().receive(10, 2, &[2.0; 12]);
    assert_eq!(receiver.steps(30).all(pins), [2., 2., 1.]);
    receiver.area::<Lan>().receive(11, 2, &[3.0; 12]);
    assert_eq!(receiver.step().all(pins), [2., 2., 0.]);
    receiver.area::<Lan>().receive(10, 2, &[4.0; 12]);
    assert_eq!(receiver.set("dLAN_DIS", true).step().all(pins), [7., 2., 0.]);
    assert_eq!(receiver.set("dLAN_DIS", false).step().all(pins), [2., 2., 0.]);
}

#[test]
fn a_full_store_drops_its_oldest_message() {
    for (device, is_kept) in [(1, true), (2, false), (3, true), (65, true)] {
        let mut receiver = mik("LAN_IN", &[("nDEV", device.into())]);
        for sender in (1..=64).chain([1, 65]) {
            receiver.area::<Lan>().receive(sender, 0, &[1.0; 12]);
        }
        assert_eq!(receiver.step().is("dLAN"), is_kept, "device {device}");
    }
}

#[test]
fn lan_sv_lists_its_valid_entries_and_reports_failures() {
    let list = [("NODE1", 10.), ("Blk_NODE1", 2.), ("NODE2", 256.), ("NODE3", 12.), ("NODE4", 13.), ("qNODE", 3.)];
    let mut master = mik("LAN_SV", &list);
    let round = |rig: &mut Rig| rig.step().area::<Lan>().requests().collect::<Vec<_>>();
    assert_eq!(round(&mut master), []);
    let (first, third) = (Request { device: 10, block: 2 }, Request { device: 12, block: 0 });
    assert_eq!(round(master.with(&[("dMASTER", 1.), ("tTOKEN_TIME", 50.)])), [first, third]);
    assert_eq!(master.area::<Lan>().token_time_ms(), 50);

    master.area::<Lan>().finish(first, None);
    master.area::<Lan>().finish(third, None);
    assert_eq!(master.step().all(["dErr1", "dErr2", "dErr3"]), [1., 0., 1.]);
    master.area::<Lan>().finish(first, Some(&[0.0; 12]));
    assert_eq!(master.set("NODE3", 14).step().all(["dErr1", "dErr3"]), [0., 0.]);
    assert_eq!(round(master.set("dMASTER", false)), []);
}
