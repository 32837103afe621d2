//! The verifier and the interpreter for firmware that is written in C. `include/takt.h` is generated from this crate,
//! and `example` shows its use. It is `no_std`, has no heap and no statics, and depends on the interpreter.
#![no_std]
#![allow(unsafe_code)]

mod status;

use core::ffi::{CStr, c_char, c_void};
use core::ptr::null_mut;

pub use status::*;
use takt_base::{Area, Clock, Engine, Width};
use takt_vm::{Image, Vm};

/// A verified image and its memory. The contents are private; `takt_open` fills them in.
#[repr(C)]
pub struct TaktProgram {
    opaque: [u64; 24],
}

/// A variable that should outlive a loss of power.
#[repr(C)]
pub struct TaktRetained {
    /// Stands for its name and type: stored bytes suit the variable with the same key and size in any image.
    pub key: u64,
    pub bytes: *mut u8,
    pub size: usize,
}

/// What a `TaktProgram` holds.
#[derive(Clone, Copy)]
struct Opened {
    image: Image<'static>,
    /// `image.ram()` bytes. C holds pointers into them, so Rust refers to them only during a call.
    memory: *mut u8,
}

const _: () = assert!(size_of::<Opened>() <= size_of::<TaktProgram>() && align_of::<Opened>() <= 8);

impl Opened {
    /// # Safety
    /// `takt_open` has succeeded on `program`.
    unsafe fn of(program: *const TaktProgram) -> Self {
        // SAFETY: `takt_open` wrote one here.
        unsafe { program.cast::<Self>().read() }
    }

    /// # Safety
    /// Nothing else uses the memory while the result lives.
    unsafe fn memory<'m>(self) -> &'m mut [u8] {
        // SAFETY: `takt_open` was promised this many bytes for as long as the program is used.
        unsafe { core::slice::from_raw_parts_mut(self.memory, self.image.ram() as usize) }
    }
}

/// Verifies the image at the start of `image`, and gives its program its initial values in `memory`, which is aligned
/// to 8. `takt build` prints how much memory a program needs.
///
/// # Safety
/// The pointers are valid for their sizes. The image's bytes must not change, and both they and the memory must last,
/// for as long as the program is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_open(
    program: *mut TaktProgram,
    image: *const u8,
    image_size: usize,
    memory: *mut c_void,
    memory_size: usize,
) -> TaktStatus {
    if program.is_null() || image.is_null() || memory.is_null() {
        return TaktStatus::BadArgument;
    }
    // SAFETY: the caller vouches for the image's bytes.
    let bytes = unsafe { core::slice::from_raw_parts(image, image_size) };
    let verified = Image::stated_length(bytes)
        .and_then(|length| Image::open(bytes.get(..length as usize).unwrap_or(bytes)))
        .and_then(|image| image.fits(memory_size).map(|()| image));
    let opened = match verified {
        Ok(image) => Opened { image, memory: memory.cast() },
        Err(refusal) => return refusal.into(),
    };
    // SAFETY: the caller vouches for the memory, which is large enough. It may not be initialised, so zeros come first.
    let memory = unsafe {
        opened.memory.write_bytes(0, opened.image.ram() as usize);
        opened.memory()
    };
    if let Err(refusal) = Vm::new(opened.image, memory) {
        return refusal.into();
    }
    // SAFETY: the caller vouches for `program`, which has the room and the alignment.
    unsafe { program.cast::<Opened>().write(opened) };
    TaktStatus::Ok
}

/// Runs one scan. `uptime_us` never goes back; `calendar_us` counts from 1970 in local time, and may be 0. After a
/// fault, which is described in `fault` unless that is null, make the outputs safe and open the program again.
///
/// # Safety
/// `takt_open` has succeeded on `program`, and nothing else touches its memory during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_scan(
    program: *mut TaktProgram,
    uptime_us: u64,
    calendar_us: u64,
    fault: *mut TaktFault,
) -> TaktStatus {
    // SAFETY: the caller vouches for the program and for its memory being free.
    let vm = unsafe { Vm::attach(Opened::of(program).image, Opened::of(program).memory()) };
    match vm.map(|mut vm| vm.scan(Clock { uptime_us, calendar_us })) {
        Ok(Ok(())) => TaktStatus::Ok,
        Ok(Err(found)) => {
            if !fault.is_null() {
                // SAFETY: the caller vouches for a `fault` that is not null.
                unsafe { fault.write(TaktFault { at: found.at, value: found.value }) };
            }
            found.kind.into()
        }
        Err(refusal) => refusal.into(),
    }
}

/// The period that the program's tasks ask for, or 0 if it has none.
///
/// # Safety
/// `takt_open` has succeeded on `program`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_cycle_us(program: *const TaktProgram) -> u64 {
    // SAFETY: the caller vouches for the program.
    unsafe { Opened::of(program) }.image.cycle_us().unwrap_or(0)
}

/// Where the program keeps a location such as "%QX0.1" or "%IW2", or null if it has no such location. It may be read
/// and written between scans, and is aligned to its size. A bit is a byte, which must be 0 or 1.
///
/// # Safety
/// `takt_open` has succeeded on `program`, and `name` ends in a zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_location(program: *const TaktProgram, name: *const c_char) -> *mut c_void {
    // SAFETY: the caller vouches for both.
    let (opened, name) = unsafe { (Opened::of(program), CStr::from_ptr(name)) };
    address_of(opened.image, name.to_bytes()).map_or(null_mut(), |address| opened.memory.wrapping_add(address).cast())
}

fn address_of(image: Image, name: &[u8]) -> Option<usize> {
    let [b'%', area, width, path @ ..] = name else { return None };
    let (area, width) = (Area::from_letter((*area).into())?, Width::from_letter((*width).into())?);
    let number = |digits: &[u8]| core::str::from_utf8(digits).ok()?.parse().ok();
    let found = image.locations().find(|location| {
        (location.area, location.width) == (area, width)
            && location.path().map(Some).eq(path.split(|&byte| byte == b'.').map(number))
    });
    found.map(|location| location.address as usize)
}

/// Describes the program's retained variable number `index`, from 0. Gives false past the last.
///
/// # Safety
/// `takt_open` has succeeded on `program`, and `retained` is valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_retained(program: *const TaktProgram, index: usize, retained: *mut TaktRetained) -> bool {
    // SAFETY: the caller vouches for the program.
    let opened = unsafe { Opened::of(program) };
    let Some(range) = opened.image.retained().nth(index) else { return false };
    let bytes = opened.memory.wrapping_add(range.address as usize);
    // SAFETY: the caller vouches for `retained`.
    unsafe { retained.write(TaktRetained { key: range.key, bytes, size: range.size as usize }) };
    true
}

/// Tells the program, before its first scan, that the device has booted into it, as against having just been given it.
/// `Mik.DETECT` reports the difference.
///
/// # Safety
/// `takt_open` has succeeded on `program`, and nothing else touches its memory during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn takt_note_power_on(program: *mut TaktProgram) {
    // SAFETY: the caller vouches for the program and for its memory being free.
    let (image, memory) = unsafe { (Opened::of(program).image, Opened::of(program).memory()) };
    takt_library::note_power_on(memory, image.shared_end());
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn takt_abort();
    }
    loop {
        takt_abort();
    }
}
