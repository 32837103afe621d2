//! The Modbus TCP server.

use std::io::{self, BufReader, ErrorKind, Read as _};
use std::sync::Arc;

use rmodbus::ErrorKind::{IllegalDataAddress, IllegalDataValue, IllegalFunction, SlaveDeviceFailure};
use rmodbus::server::{ModbusFrame, Read, Write};
use rmodbus::{ErrorKind as Exception, ModbusProto};

use super::{LONGEST_BODY, TCP_HEADER, Table, Tables, body_length, unpack};
use crate::listen::{Admission, Connection, Listener};
use crate::plc::Context;
use crate::scan::Scanner;
use crate::{Error, ModbusOptions, lan};

/// `rmodbus` refuses a header that states more than this, which the longest writes of the specification do.
const LONGEST_STATED: u8 = 250;
const EXCEPTION: u8 = 0x80;

pub(crate) fn serve(
    listener: Listener,
    options: ModbusOptions,
    tables: Arc<Tables>,
    context: &Context,
) -> Result<(), Error> {
    let ModbusOptions { read_only, allowed, most_clients, .. } = options;
    let server = Server { tables, scanner: context.scanner.clone(), read_only };
    let admission = Admission { service: "Modbus", most_clients, allowed };
    listener.serve(admission, context.events.clone(), move |connection| server.talk(connection))
}

struct Server {
    tables: Arc<Tables>,
    scanner: Scanner,
    read_only: bool,
}

impl Server {
    fn talk(&self, connection: Connection) -> io::Result<()> {
        let mut buffer = [0; TCP_HEADER + LONGEST_BODY];
        let (mut connection, mut reply) = (BufReader::with_capacity(buffer.len(), connection), Vec::new());
        loop {
            connection.read_exact(&mut buffer[..TCP_HEADER])?;
            // After a wrong header there is no telling where the next frame starts.
            let length = body_length(&buffer).ok_or(ErrorKind::InvalidData)?;
            let frame = &mut buffer[..TCP_HEADER + length];
            connection.read_exact(&mut frame[TCP_HEADER..])?;
            if let Err(exception) = self.answer(frame, &mut reply) {
                let code = exception.to_modbus_error().map_or(4, |code| code.byte());
                reply = [&frame[..4], &[0, 3, frame[TCP_HEADER], frame[TCP_HEADER + 1] | EXCEPTION, code]].concat();
            }
            connection.get_mut().send(&reply)?;
            connection.get_mut().note_request();
        }
    }

    fn answer(&self, bytes: &mut [u8], reply: &mut Vec<u8>) -> Result<(), Exception> {
        let table = self.screen(&bytes[TCP_HEADER + 1..])?;
        bytes[TCP_HEADER - 1] = bytes[TCP_HEADER - 1].min(LONGEST_STATED);
        // Over TCP the address has chosen the device, so every unit is this one.
        let mut frame =
            ModbusFrame::new(bytes[TCP_HEADER], bytes, ModbusProto::TcpUdp, reply).with_broadcast_units(&[]);
        frame.parse()?;
        let (address, count) = (frame.reg, usize::from(frame.count));
        if frame.readonly {
            let values = self.read(table, address, count)?;
            match frame.get_external_read()? {
                Read::Bits(bits) => {
                    (0..).zip(values).for_each(|(index, value)| bits.buf[index / 8] |= (value as u8) << (index % 8));
                }
                Read::Words(words) => {
                    let pairs = words.buf.as_chunks_mut().0;
                    pairs.iter_mut().zip(values).for_each(|(pair, value)| *pair = value.to_be_bytes());
                }
            }
        } else {
            let data = match frame.get_external_write()? {
                Write::Bits(bits) => bits.data,
                Write::Words(words) => words.data,
            };
            self.write(table, address, unpack(table, data, count))?;
            frame.process_external_write(Ok(()))?;
        }
        frame.finalize_response()
    }

    /// The table that a request is for. `rmodbus` trusts a request's counts, so they are held to the specification here.
    fn screen(&self, request: &[u8]) -> Result<Table, Exception> {
        let table = match request[0] {
            5 | 6 | 15 | 16 if self.read_only => return Err(IllegalFunction),
            1 | 5 | 15 => Table::Coil,
            2 => Table::Discrete,
            3 | 6 | 16 => Table::Holding,
            4 => Table::Input,
            _ => return Err(IllegalFunction),
        };
        let (&[function, _, _, high, low], rest) = request.split_first_chunk().ok_or(IllegalDataValue)?;
        let count = usize::from(u16::from_be_bytes([high, low]));
        let is_sound = match (function, rest) {
            (1..=4, []) => (1..=table.most_read()).contains(&count),
            (5 | 6, []) => true,
            (15 | 16, [stated, data @ ..]) => {
                (1..=table.most_written()).contains(&count)
                    && [usize::from(*stated), data.len()] == [table.bytes_for(count); 2]
            }
            _ => false,
        };
        is_sound.then_some(table).ok_or(IllegalDataValue)
    }

    fn read(&self, table: Table, address: u16, count: usize) -> Result<Vec<u16>, Exception> {
        match table.cells(address, count) {
            Some(cells) => Ok(self.tables.read(cells)),
            None if table == Table::Input => lan::give(&self.scanner, address, count).ok_or(IllegalDataAddress),
            None => Err(IllegalDataAddress),
        }
    }

    /// Returns once the values are in the program's memory.
    fn write(&self, table: Table, address: u16, values: Vec<u16>) -> Result<(), Exception> {
        match table.cells(address, values.len()) {
            Some(cells) => {
                let accepted = self.scanner.call(move |core| {
                    (core.whole().map(|(board, memory)| board.accept(cells.start, &values, memory)), values)
                });
                accepted.and_then(|(accepted, _to_free)| accepted).ok_or(SlaveDeviceFailure)
            }
            None if table == Table::Holding => lan::take(&self.scanner, address, &values).ok_or(IllegalDataAddress),
            None => Err(IllegalDataAddress),
        }
    }
}
