//! A configuration file picks a storage family, and the code that reads from it never knows which.
//!
//! Give it the path of your own file, or it uses `storage.toml`, which stands beside this one.

use std::{
    collections::HashMap,
    env,
    error::Error,
    fs::{self, File},
    io::{self, Cursor, Read},
    path::PathBuf,
    process::ExitCode,
};

use dispatch_forms::forms;
use factory_method::{Config, Registry};
use serde::Deserialize;

#[forms(dyn = DynStore)]
trait Store {
    #[forms(dyn = Box<dyn Read>)]
    type Reader: Read;

    fn open(&self, key: &str) -> io::Result<Self::Reader>;
}

#[derive(Deserialize)]
struct Disk {
    folder: PathBuf,
}

impl Store for Disk {
    type Reader = File;

    fn open(&self, key: &str) -> io::Result<File> {
        File::open(self.folder.join(key))
    }
}

#[derive(Deserialize)]
struct Memory {
    files: HashMap<String, String>,
}

impl Store for Memory {
    type Reader = Cursor<String>;

    fn open(&self, key: &str) -> io::Result<Cursor<String>> {
        Ok(Cursor::new(self.files.get(key).ok_or(io::ErrorKind::NotFound)?.clone()))
    }
}

#[derive(Deserialize)]
struct Settings {
    store: Config,
}

/// The client, which is written once.
fn first_line(store: &impl Store, key: &str) -> io::Result<String> {
    Ok(io::read_to_string(store.open(key)?)?.lines().next().unwrap_or_default().to_owned())
}

fn run() -> Result<String, Box<dyn Error>> {
    let mut stores = Registry::<DynStore, Config>::new();
    stores.register_kind("disk", |disk: Disk| Ok(DynStore::new(disk)))?;
    stores.register_kind("memory", |memory: Memory| Ok(DynStore::new(memory)))?;

    let text = match env::args_os().nth(1) {
        Some(path) => fs::read_to_string(path)?,
        None => include_str!("storage.toml").to_owned(),
    };
    let config = toml::from_str::<Settings>(&text)?.store;
    let kind = config.kind().to_owned();
    let line = first_line(&stores.build(config)?, "Cargo.toml")?;
    Ok(format!("In the {kind} store, Cargo.toml starts with {line:?}"))
}

#[allow(clippy::print_stdout, clippy::print_stderr)]
fn main() -> ExitCode {
    match run() {
        Ok(result) => {
            println!("{result}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
