//! NOR flash that enforces its rules and can lose power in the middle of any operation.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use takt_controller::MappedFlash;

pub const PAGE_SIZE: usize = 256;
pub const RETAIN_PAGES: Range<usize> = 2..6;
pub const SLOT_PAGES: usize = 8;
const PAGES: usize = RETAIN_PAGES.end + 2 * SLOT_PAGES;
const UNIT: usize = 8;

/// How much of the operation that loses power gets done.
#[derive(Clone, Copy, Debug)]
pub enum Tear {
    Nothing,
    Start,
    End,
    SomeBits,
    All,
}

impl Tear {
    pub const ALL: [Self; 5] = [Self::Nothing, Self::Start, Self::End, Self::SomeBits, Self::All];
}

pub struct Cells {
    pub bytes: Vec<u8>,
    pub operations: usize,
    pub erases: [usize; PAGES],
    /// The number of the operation that loses power. All later ones fail.
    pub cut: Option<(usize, Tear)>,
}

#[derive(Clone)]
pub struct Flash(pub Rc<RefCell<Cells>>);

impl Flash {
    pub fn filled_with(byte: u8) -> Self {
        Self::holding(vec![byte; PAGES * PAGE_SIZE])
    }

    pub fn holding(bytes: Vec<u8>) -> Self {
        Self(Rc::new(RefCell::new(Cells { bytes, operations: 0, erases: [0; PAGES], cut: None })))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().bytes.clone()
    }

    pub fn operations(&self) -> usize {
        self.0.borrow().operations
    }

    /// Loses power in the operation that follows this many more.
    pub fn cut_after(&self, operations: usize, tear: Tear) {
        let cut = Some((self.operations() + operations, tear));
        self.0.borrow_mut().cut = cut;
    }

    pub fn is_cut(&self) -> bool {
        self.0.borrow().cut.is_some_and(|(at, _)| at < self.operations())
    }

    fn change(&self, offset: u32, wanted: &[u8]) -> Result<(), NorFlashErrorKind> {
        let mut cells = self.0.borrow_mut();
        let number = cells.operations;
        cells.operations += 1;
        let (tear, outcome) = match cells.cut {
            Some((at, tear)) if at == number => (tear, Err(NorFlashErrorKind::Other)),
            Some((at, _)) if at < number => (Tear::Nothing, Err(NorFlashErrorKind::Other)),
            _ => (Tear::All, Ok(())),
        };
        let mut random = fastrand::Rng::with_seed(number as u64);
        let split = random.usize(..wanted.len());
        for (index, (cell, wanted)) in cells.bytes[offset as usize..].iter_mut().zip(wanted).enumerate() {
            let changed = match tear {
                Tear::Start if index < split => 0xFF,
                Tear::End if index >= split => 0xFF,
                Tear::SomeBits => random.u8(..),
                Tear::All => 0xFF,
                _ => 0,
            };
            *cell = *cell & !changed | wanted & changed;
        }
        outcome
    }
}

impl MappedFlash<'static> for Flash {
    fn map(&self, range: Range<u32>) -> &'static [u8] {
        self.0.borrow().bytes[range.start as usize..range.end as usize].to_vec().leak()
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(self.map(offset..offset + bytes.len() as u32));
        Ok(())
    }

    fn capacity(&self) -> usize {
        PAGES * PAGE_SIZE
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = UNIT;
    const ERASE_SIZE: usize = PAGE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to).unwrap();
        (from..to).step_by(PAGE_SIZE).try_for_each(|page| {
            self.0.borrow_mut().erases[page as usize / PAGE_SIZE] += 1;
            self.change(page, &[0xFF; PAGE_SIZE])
        })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        let is_erased = self.0.borrow().bytes[offset as usize..][..bytes.len()].iter().all(|&byte| byte == 0xFF);
        assert!(is_erased || self.is_cut(), "{offset:#x} is programmed without an erase");
        self.change(offset, bytes)
    }
}
