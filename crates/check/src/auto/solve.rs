//! From wires to types. Types flow forwards until nothing changes, then one suggestion is taken, and so on; literals
//! have the last word.

use std::collections::VecDeque;

use takt_base::Elementary;
use takt_library::Block;

use super::guess::{Guess, Unknown};
use super::terms::Terms;
use super::wires::{Wire, Wiring};
use super::{Evidence, Inference, Owner};
use crate::call::Function;
use crate::checker::Checker;
use crate::names::Item;
use crate::problem::Problem;
use crate::standard::Flow;
use crate::tree::TypeId;

struct Solver {
    wires: Vec<Wire>,
    /// Only the first of the unknowns that are joined is in use.
    unknowns: Vec<Unknown>,
    is_rigid: Vec<bool>,
    /// The wires that mention each unknown.
    touching: Vec<Vec<usize>>,
    forward: VecDeque<usize>,
    backward: VecDeque<usize>,
}

impl Solver {
    fn changed(&mut self, unknown: usize) {
        self.forward.extend(&self.touching[unknown]);
        self.backward.extend(&self.touching[unknown]);
    }
}

impl Checker<'_> {
    pub(super) fn solve(&mut self, mut wiring: Wiring) -> Inference {
        let count = wiring.owners.len();
        for unknown in 0..count {
            if let Owner::Block(Item::Unit(unit)) | Owner::Function(Function::User(unit)) = wiring.owners[unknown] {
                let inside = self.intrinsic(unit);
                let source = Terms { layers: inside.is_fed.then_some(0), ..Terms::unknown(unknown, 0) };
                let sink = Terms { fixed: inside.guess, ..Terms::default() };
                wiring.wires.push(Wire { source, sink, feeds: false, is_exact: false, span: self.names[unit].span });
            }
        }
        let leaders: Vec<_> = (0..count).map(|unknown| wiring.joined.find_mut(unknown)).collect();
        let mut touching = vec![Vec::new(); count];
        for (number, wire) in wiring.wires.iter_mut().enumerate() {
            for terms in [&mut wire.source, &mut wire.sink] {
                terms.unknowns.iter_mut().for_each(|unknown| *unknown = leaders[*unknown]);
                let operands = terms.pair.iter_mut().flat_map(|(_, operands)| operands);
                operands.flat_map(|operand| &mut operand.unknowns).for_each(|unknown| *unknown = leaders[*unknown]);
                terms.unknowns.sort_unstable();
                terms.unknowns.dedup();
                terms.unknowns.iter().for_each(|&unknown| touching[unknown].push(number));
            }
        }
        let (wires, all) =
            (std::mem::take(&mut wiring.wires), 0..touching.iter().flatten().max().map_or(0, |last| last + 1));
        let mut solver = Solver {
            wires,
            unknowns: vec![Unknown::default(); count],
            is_rigid: (0..count).map(|unknown| wiring.is_rigid(unknown)).collect(),
            touching,
            forward: all.clone().collect(),
            backward: all.collect(),
        };
        self.propagate(&mut solver);

        let declarations = wiring.owners.keys().copied();
        if self.declared[self.frame.variant].auto == Some(TypeId::ERROR) {
            let own = wiring.owners.values().position(|owner| matches!(owner, Owner::Variable(_)));
            let own = own.map(|own| solver.unknowns[leaders[own]]).unwrap_or_default();
            return Inference { types: declarations.map(|number| (number, TypeId::ERROR)).collect(), own };
        }
        for literal in [Guess::Real, Guess::Integer, Guess::Nothing] {
            for &leader in &leaders {
                if solver.unknowns[leader].guess == literal {
                    solver.unknowns[leader].guess = Guess::Known(literal.or_default());
                    solver.changed(leader);
                    self.propagate(&mut solver);
                }
            }
        }
        // A conflict among fixed types comes first, since others may only be its echo further along the wires.
        for has_only_fixed in [true, false] {
            self.refuse_conflicts(&mut solver, &wiring, &leaders, has_only_fixed);
        }
        let types =
            declarations.zip(leaders).map(|(number, leader)| (number, solver.unknowns[leader].guess.or_default()));
        Inference { types: types.collect(), own: Unknown::default() }
    }

    fn evaluate(&self, terms: &Terms, unknowns: &[Unknown]) -> Guess {
        if let Some((flow, operands)) = &terms.pair {
            let [left, right] = [0, 1].map(|side| self.evaluate(&operands[side], unknowns));
            let time = |guess| {
                if let Guess::Known(ty) = guess { ty.elementary().filter(|&it| it.tick_ns().is_some()) } else { None }
            };
            let sized =
                |like: Elementary, short, long| Guess::Known(TypeId::of(if like.size() == 8 { long } else { short }));
            match (flow, time(left), time(right)) {
                (Flow::Ratio, _, Some(ty)) => return sized(ty, Elementary::Dint, Elementary::Lint),
                (Flow::Difference, _, Some(ty)) if !ty.is_duration() => {
                    return sized(ty, Elementary::Time, Elementary::Ltime);
                }
                (_, Some(_), _) if right == Guess::Nothing => return Guess::Nothing,
                _ => {}
            }
        }
        terms.unknowns.iter().fold(terms.fixed, |guess, &unknown| self.join(guess, unknowns[unknown].guess))
    }

    fn propagate(&self, solver: &mut Solver) {
        loop {
            while let Some(number) = solver.forward.pop_front() {
                let wire = &solver.wires[number];
                if wire.feeds {
                    let (guess, sink) = (self.evaluate(&wire.source, &solver.unknowns), wire.sink.unknowns[0]);
                    if self.feed(&mut solver.unknowns[sink], guess, wire.is_exact) {
                        solver.changed(sink);
                    }
                }
            }
            let Some(number) = solver.backward.pop_front() else { return };
            let Wire { source, sink, .. } = &solver.wires[number];
            let (guess, is_direct) = (self.evaluate(sink, &solver.unknowns), source.layers.is_some());
            for unknown in source.unknowns.clone() {
                if self.suggest(&mut solver.unknowns[unknown], guess, is_direct && !solver.is_rigid[unknown]) {
                    solver.changed(unknown);
                }
            }
        }
    }

    /// Reports each unknown whose wires disagree or whose block cannot take its type, and puts it in error.
    fn refuse_conflicts(&mut self, solver: &mut Solver, wiring: &Wiring, leaders: &[usize], has_only_fixed: bool) {
        let mut is_checked = vec![false; leaders.len()];
        for (unknown, &leader) in leaders.iter().enumerate() {
            let library =
                if let Owner::Block(Item::Block(block)) = wiring.owners[unknown] { Some(block) } else { None };
            let ty = solver.unknowns[leader].guess.or_default();
            let refuser = library.filter(|block| !has_only_fixed && block.number_for(ty.elementary()).is_none());
            let is_first = !std::mem::replace(&mut is_checked[leader], true);
            if ty == TypeId::ERROR || solver.is_rigid[leader] || !(is_first || refuser.is_some()) {
                continue;
            }
            let wires = solver.touching[leader].iter().map(|&number| &solver.wires[number]);
            let mut feeding: Vec<_> = wires.filter(|wire| wire.feeds && wire.sink.unknowns[0] == leader).collect();
            feeding.retain(|wire| !has_only_fixed || wire.source.unknowns.is_empty());
            // A wire from the unknown itself only echoes the others.
            feeding.sort_by_key(|wire| wire.source.unknowns.contains(&leader));
            let word_of = |wire: &&Wire| Evidence {
                guess: self.evaluate(&wire.source, &solver.unknowns),
                span: wire.span,
                is_exact: wire.is_exact,
            };
            let evidence: Vec<_> = feeding.iter().map(word_of).collect();
            let Some((&number, _)) = wiring.owners.get_index(unknown) else { continue };
            let name = self.unit().declaration(number).name.clone();
            let agrees = self.all_agree(&name, &evidence);
            if let Some(block) = refuser.filter(|_| agrees) {
                let wire = evidence.iter().find(|it| it.guess.or_default() == ty).map_or(name.span, |it| it.span);
                self.report(
                    wire,
                    Problem::AutoNotAllowed { block: crate::block_name(block), ty, allowed: allowed_types(block) },
                );
            }
            if !agrees || refuser.is_some() {
                solver.unknowns[leader].guess = Guess::Known(TypeId::ERROR);
                solver.changed(leader);
                self.propagate(solver);
            }
        }
    }
}

fn allowed_types(block: &Block) -> String {
    let families = [(Elementary::Dint, "integers"), (Elementary::Real, "reals"), (Elementary::Time, "durations")];
    let allowed = families.into_iter().filter(|&(example, _)| block.number_for(Some(example)).is_some());
    allowed.map(|(_, name)| name).collect::<Vec<_>>().join(" or ")
}
