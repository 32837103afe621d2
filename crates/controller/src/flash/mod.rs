//! A store in NOR flash, laid out as a journal of settings, a journal of retained values, and two image slots.

mod journal;
mod pages;
pub mod retain;
mod settings;

use takt_link::{Capacity, ProgramInfo, Refusal, Resource};
use takt_vm::Image;

use self::journal::Journal;
pub use self::pages::MappedFlash;
use self::pages::Writer;
use self::settings::Settings;
use crate::{DEFAULT_CYCLE_US, Interpreted, Store, open_image};

const SETTINGS_PAGES: u32 = 2;

/// How a board shares out its flash. What is stored can be read only with the same `retain_pages` and capacity.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// An even number. A program's retained values must fit in half of them; the slots get the pages that are left.
    pub retain_pages: u32,
    /// The least time between two saves of retained values, which bounds the wear.
    pub retain_interval_us: u64,
}

pub struct FlashStore<'a, F> {
    flash: F,
    memory: &'a mut [u8],
    retain_interval_us: u64,
    slots_start: u32,
    slot_size: u32,
    settings_journal: Journal,
    retain_journal: Journal,
    settings: Settings,
    current: Option<Image<'a>>,
    spare: Spare<'a>,
    load_trouble: Option<Refusal>,
    storage_fails: bool,
}

/// What the slot that is not current is being used for.
enum Spare<'a> {
    Unused,
    Receiving {
        writer: Writer,
        length: u32,
    },
    /// The trial's memory follows the current program's if there is room, and takes its place if not.
    Trial {
        image: Image<'a>,
        offset: usize,
    },
}

impl<'a, F: MappedFlash<'a>> FlashStore<'a, F> {
    /// Loads what `flash` holds, which may be anything. Programs run in `memory`, which is aligned to 8.
    pub fn open(flash: F, memory: &'a mut [u8], layout: Layout) -> Self {
        let page_size = F::ERASE_SIZE as u32;
        let retain_start = SETTINGS_PAGES * page_size;
        let slots_start = retain_start + layout.retain_pages / 2 * 2 * page_size;
        let settings_journal = Journal::open(&flash, 0..retain_start);
        let mut store = Self {
            memory,
            retain_interval_us: layout.retain_interval_us,
            slots_start,
            slot_size: (flash.capacity() as u32 - slots_start) / page_size / 2 * page_size,
            settings: settings_journal.latest(&flash).and_then(Settings::from_bytes).unwrap_or_default(),
            settings_journal,
            retain_journal: Journal::open(&flash, retain_start..slots_start),
            current: None,
            spare: Spare::Unused,
            load_trouble: None,
            storage_fails: false,
            flash,
        };
        if store.settings.image_size != 0 {
            // The other slot is no fallback: it may hold a program that was only ever on trial.
            match store.accept(store.settings.slot, store.settings.image_size) {
                Ok(image) => store.boot_into(image),
                Err(refusal) => store.load_trouble = Some(refusal),
            }
        }
        store
    }

    fn boot_into(&mut self, image: Image<'a>) {
        self.current = Some(image);
        self.restart();
        takt_library::note_power_on(self.memory, image.shared_end());
    }

    fn slot_start(&self, slot: u8) -> u32 {
        self.slots_start + u32::from(slot) * self.slot_size
    }

    fn spare_slot(&self) -> u8 {
        self.settings.slot ^ 1
    }

    fn accept(&self, slot: u8, length: u32) -> Result<Image<'a>, Refusal> {
        let fits = |resource, needed, available| {
            if needed <= available { Ok(()) } else { Err(Refusal::TooLarge { resource, needed, available }) }
        };
        let capacity = self.capacity();
        fits(Resource::Image, length, capacity.image)?;
        let start = self.slot_start(slot);
        let image = open_image(self.flash.map(start..start + length))?;
        fits(Resource::Memory, image.ram(), capacity.memory)?;
        fits(Resource::Retain, retain::size(image), capacity.retain)?;
        Ok(image)
    }

    /// Verifies what has been received, as the flash holds it.
    fn accept_spare(&mut self) -> Result<Image<'a>, Refusal> {
        let Spare::Receiving { mut writer, length } = core::mem::replace(&mut self.spare, Spare::Unused) else {
            return Err(Refusal::NoTransfer);
        };
        writer.flush(&mut self.flash)?;
        self.accept(self.spare_slot(), length)
    }

    fn write_settings(&mut self, settings: Settings) -> Result<(), Refusal> {
        if settings != self.settings {
            let bytes = settings.to_bytes();
            self.settings_journal.append(&mut self.flash, Settings::SIZE as u32, &|sink| sink(bytes.as_flattened()))?;
            self.settings = settings;
        }
        Ok(())
    }

    fn retain_record(&self) -> &'a [u8] {
        self.retain_journal.latest(&self.flash).unwrap_or_default()
    }

    /// The current image, unless a trial has its memory.
    fn resident(&self) -> Option<Image<'a>> {
        self.current.filter(|_| !matches!(self.spare, Spare::Trial { offset: 0, .. }))
    }
}

impl<'a, F: MappedFlash<'a>> Store for FlashStore<'a, F> {
    type Program<'p>
        = Interpreted<'p>
    where
        Self: 'p;

    fn capacity(&self) -> Capacity {
        Capacity { image: self.slot_size, memory: self.memory.len() as u32, retain: self.retain_journal.capacity() }
    }

    fn info(&self) -> Option<ProgramInfo> {
        self.current.map(|image| ProgramInfo {
            identity: image.identity(),
            image_size: self.settings.image_size,
            memory_size: image.ram(),
            cycle_us: match self.settings.cycle_us {
                0 => image.cycle_us().unwrap_or(DEFAULT_CYCLE_US),
                given => given,
            },
        })
    }

    fn program(&mut self) -> Option<Interpreted<'_>> {
        Interpreted::attach(self.resident()?, self.memory).ok()
    }

    fn image(&self) -> &[u8] {
        self.current.map_or(&[], |image| image.bytes())
    }

    fn trouble(&self) -> Option<Refusal> {
        self.load_trouble.or(self.storage_fails.then_some(Refusal::Storage))
    }

    fn restart(&mut self) {
        if let Some(image) = self.resident() {
            image.initialise(self.memory);
            retain::restore(self.retain_record(), image, self.memory);
        }
    }

    fn runs_at_boot(&self) -> bool {
        self.settings.runs_at_boot
    }

    fn set_runs_at_boot(&mut self, runs_at_boot: bool) -> Result<(), Refusal> {
        self.write_settings(Settings { runs_at_boot, ..self.settings })
    }

    fn retain_interval_us(&self) -> u64 {
        self.retain_interval_us
    }

    fn save_retained(&mut self, uptime_us: u64) -> Result<bool, Refusal> {
        let Some(image) = self.resident() else { return Ok(false) };
        let memory = &*self.memory;
        if retain::is_current(self.retain_record(), image, memory) {
            return Ok(false);
        }
        let produce = |sink: journal::Sink| retain::write(image, memory, uptime_us, sink);
        let saved = self.retain_journal.append(&mut self.flash, retain::size(image), &produce);
        self.storage_fails = saved.is_err();
        saved.map(|()| true)
    }

    fn retained_uptime_us(&self) -> u64 {
        retain::uptime_us(self.retain_record())
    }

    fn boot_token(&mut self) -> Result<[u8; 12], Refusal> {
        self.write_settings(Settings { boots: self.settings.boots + 1, ..self.settings })?;
        let mut token = [0; 12];
        token[..8].copy_from_slice(&self.settings.boots.to_le_bytes());
        Ok(token)
    }

    fn begin(&mut self, length: u32) -> Result<(), Refusal> {
        self.spare = Spare::Receiving { writer: Writer::new(self.slot_start(self.spare_slot())), length };
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let Spare::Receiving { writer, .. } = &mut self.spare else { return Err(Refusal::NoTransfer) };
        writer.write(&mut self.flash, bytes)
    }

    fn deploy(&mut self, cycle_us: Option<u64>) -> Result<(), Refusal> {
        let image = self.accept_spare()?;
        self.write_settings(Settings {
            slot: self.spare_slot(),
            runs_at_boot: true,
            image_size: image.bytes().len() as u32,
            cycle_us: cycle_us.unwrap_or(0),
            ..self.settings
        })?;
        (self.current, self.load_trouble) = (Some(image), None);
        self.restart();
        Ok(())
    }

    fn open_trial(&mut self) -> Result<(), Refusal> {
        let image = self.accept_spare()?;
        let after_current = self.current.map_or(0, |current| current.ram().next_multiple_of(8) as usize);
        let offset = if after_current + image.ram() as usize <= self.memory.len() { after_current } else { 0 };
        image.initialise(&mut self.memory[offset..]);
        self.spare = Spare::Trial { image, offset };
        Ok(())
    }

    fn trial(&mut self) -> Option<Interpreted<'_>> {
        let Spare::Trial { image, offset } = self.spare else { return None };
        Interpreted::attach(image, self.memory.get_mut(offset..)?).ok()
    }

    fn end(&mut self) {
        if let Spare::Trial { offset: 0, .. } = core::mem::replace(&mut self.spare, Spare::Unused) {
            self.restart();
        }
    }
}
