//! The manual: its examples compile, its links lead somewhere, and its list of crates is true.

use std::fs;
use std::path::PathBuf;

use crate::support::{Sandbox, repository};

/// A fenced block of Markdown.
pub struct Fence<'a> {
    pub language: &'a str,
    pub text: &'a str,
}

pub fn fences(page: &str) -> impl Iterator<Item = Fence<'_>> {
    page.split("```").skip(1).step_by(2).filter_map(|block| {
        let (language, text) = block.split_once('\n')?;
        Some(Fence { language, text })
    })
}

fn pages() -> Vec<(PathBuf, String)> {
    let folders = ["", "docs", "docs/library", "programs", "tests/bench", "tests/cases", "tests/fixtures"];
    let files = folders.into_iter().flat_map(|folder| fs::read_dir(repository(folder)).unwrap());
    let pages = files.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn every_example_compiles() {
    let mut count = 0;
    for (path, page) in pages() {
        let mut earlier = String::new();
        for example in fences(&page).filter(|fence| matches!(fence.language, "st" | "fbd")) {
            // An example may build on those above it.
            earlier.push_str(example.text);
            let [alone, together] =
                [example.text, &earlier].map(|text| Sandbox::with("example.st", text).takt("check ."));
            assert!(alone.status == Some(0) || together.status == Some(0), "{}: {}", path.display(), alone.stderr);
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} examples were found");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor_of = |heading: &str| -> String {
        let kept = heading.trim_start_matches('#').trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect()
    };
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for link in
            prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let has_heading =
                |text: String| text.lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor);
            assert!(
                anchor.is_empty() || has_heading(fs::read_to_string(target).unwrap()),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn the_architecture_lists_each_crate_after_those_that_it_depends_on() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| crate |")).take_while(|line| line.starts_with('|'));
    let listed: Vec<_> = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let position = |name: &str| {
        let name = if name == "library" { "std-library" } else { name };
        listed.iter().position(|&known| known == name).unwrap_or_else(|| panic!("`{name}` is not listed"))
    };
    let crates = fs::read_dir(repository("crates")).unwrap().map(|entry| entry.unwrap().path());
    for folder in crates.chain([repository("std-library")]) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let (own, manifest) = (position(name), fs::read_to_string(folder.join("Cargo.toml")).unwrap());
        let section = manifest.lines().skip_while(|&line| line != "[dependencies]").skip(1);
        for line in section.take_while(|line| !line.starts_with('[')).filter_map(|line| line.strip_prefix("takt-")) {
            let used = line.split(['.', ' ']).next().unwrap();
            assert!(position(used) < own, "`{name}` depends on `{used}`, which is listed after it");
        }
    }
}
