//! Whatever the verifier accepts must be safe to list, to show and to run, whatever its memory holds.
//!
//! The input is an image whose debug section is not deflated, so that changes get through to the symbols.
#![no_main]

#[path = "../../crates/cli/src/listing.rs"]
mod listing;

use takt_bytecode::{Image, reseal};
use takt_project::Reporter;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = data.to_vec();
    reseal(&mut bytes);
    let Ok(mut bytes) = Image::open(&bytes).map(|image| image.strip()) else { return };
    if let Some((&version, plain)) = data[bytes.len()..].split_first() {
        bytes.push(version);
        bytes.extend(miniz_oxide::deflate::compress_to_vec(plain, 0));
        reseal(&mut bytes);
    }
    // No spare capacity, in which a read past the end would hide.
    let bytes = bytes.into_boxed_slice();
    let image = Image::open(&bytes).expect("the debug section has no part in verifying");
    if image.ram() <= takt_fuzz::MOST_RAM {
        exercise(image, data);
    }
});

fn exercise(image: Image, noise: &[u8]) {
    let debug = image.debug().ok().flatten().unwrap_or_default();
    let (symbols, reach) = (&debug.symbols, image.reach() as usize);
    listing::list(&image, &debug);
    symbols.retained();
    let watched = symbols.default_watch();
    let watched = symbols.resolve_all(watched.iter().take(8).map(|variable| &*variable.name)).unwrap_or(watched);

    let mut scans = 0;
    takt_fuzz::scan(image, |memory, fault| {
        if let Some(fault) = fault {
            let site = debug.site(&fault).map(|site| &symbols.sites[site.0 as usize]);
            Reporter::new(&symbols.files, false).fault(&fault, site, "");
        }
        for variable in watched.iter().take(8) {
            symbols.literal(variable, &memory[..reach][variable.range()], 0);
        }
        image.locations().for_each(|at| assert!(at.address + at.width.size() <= image.reach()));
        image.retained().for_each(|range| assert!(range.address + range.size <= image.reach()));
        scans += 1;
        if scans == 2 {
            memory.iter_mut().zip(noise.iter().rev().cycle()).for_each(|(byte, noise)| *byte = *noise);
        }
    });
}
