//! A thread for each line, which goes round the modules on it.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Module;
use super::latch::Alarm;
use super::point::Batch;
use crate::Error;
use crate::modbus::{Client, Endpoint, Failure, Table};
use crate::plc::Context;

/// The pause before a module that failed is tried again, in which the others have the line.
const RETRY: Duration = Duration::from_millis(500);
/// The longest that safe outputs wait for an idle line.
const ALARM_CHECK: Duration = Duration::from_millis(20);

/// The threads end when scanning does, once they have sent safe outputs.
pub(crate) fn start(context: &Context, alarm: &Alarm) -> Result<Vec<JoinHandle<()>>, Error> {
    let mut lines: Vec<&Endpoint> = Vec::new();
    for module in &context.remote_io.modules {
        if !lines.contains(&&module.endpoint) {
            lines.push(&module.endpoint);
        }
    }
    let start_line = |endpoint: &Endpoint| {
        let (endpoint, context, alarm) = (endpoint.clone(), context.clone(), alarm.clone());
        crate::spawn("modules", move || {
            let on_line =
                context.remote_io.modules.iter().enumerate().filter(|(_, module)| module.endpoint == endpoint);
            let mut stations: Vec<_> = on_line.map(|(index, module)| Station::new(index, module)).collect();
            let mut client = Client::new(endpoint, Duration::ZERO);
            go_round(&mut stations, &mut client, &context, &alarm);
            // Those that answer come first, so that they wait for no timeout.
            stations.sort_by_key(|station| station.trouble.is_some());
            stations.iter().for_each(|station| station.make_safe(&mut client, &context));
        })
    };
    lines.into_iter().map(start_line).collect()
}

fn go_round(stations: &mut [Station], client: &mut Client, context: &Context, alarm: &Alarm) -> Option<()> {
    let mut alarms = alarm.count();
    loop {
        let (now, count) = (Instant::now(), alarm.count());
        if std::mem::replace(&mut alarms, count) != count {
            stations.iter_mut().for_each(|station| station.due = now);
        }
        let station = stations.iter_mut().min_by_key(|station| (station.due, station.trouble.is_some()))?;
        match station.due.saturating_duration_since(now) {
            Duration::ZERO => station.visit(client, context)?,
            left => thread::sleep(left.min(ALARM_CHECK)),
        }
    }
}

/// A module, as its line's thread knows it.
struct Station<'a> {
    index: usize,
    module: &'a Module,
    reads: Vec<Batch>,
    writes: Vec<Batch>,
    due: Instant,
    /// Why the last round failed.
    trouble: Option<String>,
}

impl<'a> Station<'a> {
    fn new(index: usize, module: &'a Module) -> Self {
        let reads = Batch::plan(&module.inputs, Table::most_read);
        let writes = Batch::plan(&module.outputs, |table| if module.writes_singly { 1 } else { table.most_written() });
        Self { index, module, reads, writes, due: Instant::now(), trouble: None }
    }

    /// One round: the outputs, then the inputs. It gives nothing once scanning is over.
    fn visit(&mut self, client: &mut Client, context: &Context) -> Option<()> {
        let index = self.index;
        let outputs =
            context.scanner.call(move |core| core.controller.board().latches.modules[index].outputs.clone())?;
        let (mut inputs, trouble) = match self.write(client, &outputs).and_then(|()| self.read(client)) {
            Ok(inputs) => (Some(inputs), None),
            Err(trouble) => (None, Some(trouble)),
        };
        context.scanner.call(move |core| {
            let latch = &mut core.controller.board().latches.modules[index];
            latch.answers = inputs.as_mut().map(|inputs| std::mem::swap(inputs, &mut latch.inputs)).is_some();
            inputs
        })?;

        let (now, every) = (Instant::now(), self.module.every);
        self.due = if trouble.is_some() { now + RETRY } else { now.max(self.due + every) };
        match (&self.trouble, &trouble) {
            (None, Some(trouble)) => {
                context.events.warn(format!("{} has failed, and is being retried: {trouble}", self.name()))
            }
            (Some(_), None) => context.events.note(format!("{} answers", self.name())),
            _ => {}
        }
        self.trouble = trouble;
        Some(())
    }

    fn make_safe(&self, client: &mut Client, context: &Context) {
        if let Err(trouble) = self.write(client, &vec![0; self.module.outputs.len()]) {
            context.events.warn(format!("the outputs of {} could not be made safe: {trouble}", self.name()));
        }
    }

    fn write(&self, client: &mut Client, values: &[u64]) -> Result<(), String> {
        (client.unit, client.timeout) = (self.module.unit, self.module.timeout);
        let mut outcome = Ok(());
        for batch in &self.writes {
            let mut registers = vec![0; batch.addresses.len()];
            for index in batch.points.clone() {
                let point = &self.module.outputs[index];
                point.encode(values[index], &mut registers[batch.share_of(point)]);
            }
            match client.write(batch.table, batch.addresses.start as u16, &registers, self.module.writes_singly) {
                Ok(()) => {}
                // One output that is refused must not leave the others as they were.
                Err(refusal @ Failure::Exception(_)) => outcome = outcome.and(Err(explain("writing", batch, &refusal))),
                Err(failure) => return Err(explain("writing", batch, &failure)),
            }
        }
        outcome
    }

    fn read(&self, client: &mut Client) -> Result<Vec<u64>, String> {
        let mut values = Vec::with_capacity(self.module.inputs.len());
        for batch in &self.reads {
            let registers = client.read(batch.table, batch.addresses.start as u16, batch.addresses.len());
            let registers = registers.map_err(|failure| explain("reading", batch, &failure))?;
            let points = &self.module.inputs[batch.points.clone()];
            values.extend(points.iter().map(|point| point.decode(&registers[batch.share_of(point)])));
        }
        Ok(values)
    }

    fn name(&self) -> String {
        format!("module `{}` at {}", self.module.name, self.module.endpoint)
    }
}

fn explain(doing: &str, batch: &Batch, failure: &Failure) -> String {
    match failure {
        Failure::Line(_) => failure.to_string(),
        _ => format!("{doing} {} {}: {failure}", batch.table.name(), batch.addresses.start),
    }
}
