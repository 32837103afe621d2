use super::*;

#[test]
fn gates_follow_their_truth_tables() {
    for (gate, table) in [("AND", "0001"), ("OR", "0111"), ("XOR", "0110")] {
        assert_eq!(mik(gate, &[]).wave(&[("dIN1", "0011"), ("dIN2", "0101")], "dOUT"), table);
    }
    for (gate, table) in [("AND_M", "0001"), ("OR_M", "0111")] {
        assert_eq!(mik(gate, &[]).wave(&[("dIN1", "0011"), ("dIN12", "0101")], "dOUT"), table);
    }
}

#[test]
fn majrt_names_the_dissenter() {
    let votes = [0, 1, 2, 3, 4, 5, 6, 7].map(|bits: u8| {
        let mut vote = mik("MAJRT", &[]);
        vote.set("dIN1", bits & 1).set("dIN2", bits >> 1 & 1).set("dIN3", bits >> 2).step();
        assert_eq!(vote.is("dTOKEN"), vote.is("NUM"));
        vote.all(["dOUT", "NUM"])
    });
    assert_eq!(votes, [[0., 0.], [0., 1.], [0., 2.], [1., 3.], [0., 3.], [1., 2.], [1., 1.], [1., 0.]]);
}

#[test]
fn trig_resets_first() {
    assert_eq!(mik("TRIG", &[]).wave(&[("dSET", "010110"), ("dRESET", "000100")], "dOUT"), "011011");
}

#[test]
fn reg_writes_on_a_first_call_and_remembers_edges_in_both_modes() {
    assert_eq!(mik("REG", &[]).wave(&[("dIN", "10001"), ("eWRITE", "11011")], "dOUT"), "11100");
    assert_eq!(mik("REG", &[]).wave(&[("dIN", "0110"), ("eWRITE", "1110"), ("dMODE", "0100")], "dOUT"), "0011");
}

#[test]
fn edge_fires_on_a_first_call() {
    assert_eq!(mik("EDGE", &[]).wave(&[("eIN", "110101")], "dOUT"), "100101");
}

#[test]
fn coder_and_decoder_use_twelve_bits() {
    assert_eq!(mik("CODER", &[("dIN2", 1.), ("dIN12", 1.)]).step().get("nNUM"), 2050.);
    let bits = |number| mik("DECODER", &[("nNUM", number)]).step().all(["dOT1", "dOT2", "dOT12"]);
    assert_eq!([2050., 4096., -1.].map(bits), [[0., 1., 1.], [0., 0., 0.], [1., 1., 1.]]);
}

#[test]
fn if_gives_the_first_true_condition() {
    let mut conditions = mik("IF", &[]);
    assert_eq!(conditions.response("INP12", &[0, 1], "nIF"), [0., 12.]);
    assert_eq!(conditions.set("INP5", true).step().get("nIF"), 5.);
}

#[test]
fn then_falls_back_outside_its_inputs() {
    let mut choice = mik("THEN", &[("dELSE", 1.), ("dTHEN2", 1.)]);
    assert_eq!(choice.response("nTHEN", &[-1, 0, 1, 2, 12, 13], "dOUT"), [1., 1., 0., 1., 0., 1.]);
    assert_eq!(choice.set("M", 0).response("nTHEN", &[1, 3], "dOUT"), [0., 1.]);
}

#[test]
fn state_reads_all_sixteen_bits() {
    let mut mask = mik("STATE", &[("nSTAT", -32767.)]);
    assert_eq!(mask.response("nTHEN", &[-1, 0, 14, 15, 16], "dOUT"), [0., 1., 0., 1., 0.]);
}

#[test]
fn case_flags_numbers_out_of_range() {
    let flags = |number| mik("CASE", &[("NUM", number)]).step().all(["dOT0", "dOT10", "dERR"]);
    assert_eq!([-1., 0., 10., 11.].map(flags), [[0., 0., 1.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]]);
}

#[test]
fn constants_pass_their_values_on() {
    let blocks = [("SP", "SP", "OUT"), ("SP_M", "SP12", "OUT12"), ("TM", "TM", "OUT"), ("TM_M", "TM09", "OUT09")];
    for (block, input, output) in blocks {
        assert_eq!(mik(block, &[]).response(input, &[500, 20], output), [500., 20.]);
    }
    assert_eq!(mik("DSET", &[]).wave(&[("dSET", "010")], "dOUT"), "010");
}

#[test]
fn nop_changes_nothing() {
    let mut nop = mik("NOP", &[]);
    let before = nop.instance().to_vec();
    assert_eq!(nop.step().instance(), before);
}

#[test]
fn user_takes_the_later_of_an_entry_and_a_new_setpoint() {
    let mut page = mik("USER", &[("SP", 40.), ("SP_ENTRY", 55.)]);
    assert_eq!(page.response("eENTER", &[0, 1, 1, 0], "OUT_SP"), [40., 55., 55., 55.]);
    assert_eq!(page.response("SP", &[140, 30], "OUT_SP"), [100., 30.]);
    assert_eq!(page.set("dSP_EN", false).response("eENTER", &[1], "OUT_SP"), [30.]);
}

#[test]
fn user_delays_its_limit_flags_and_watches_the_first_display() {
    let mut page = mik("USER", &[("tLAG", 200.), ("HYST", 5.)]);
    assert_eq!(page.response("SP", &[0, 0, 0, 1], "dSP_L"), [0., 0., 1., 0.]);
    assert_eq!(page.response("SP", &[100, 100, 100, 99], "dSP_H"), [0., 0., 1., 0.]);
    assert_eq!(page.response("DISP_1", &[89, 90, 85, 84], "dMAX"), [0., 1., 1., 0.]);
    assert_eq!(page.response("DISP_1", &[11, 10, 15, 16], "dMIN"), [0., 1., 1., 0.]);
}
