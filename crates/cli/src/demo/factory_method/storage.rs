use std::{collections::HashMap, fmt::Display};

use dispatch_forms::{enum_form, forms};
use factory_method::{Config, Registry};
use serde::Deserialize;

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "dispatch-forms",
    problem: "Your own trait should get its three forms from one attribute: see docs/dispatch-forms.md.",
    run,
};

#[forms(dyn = DynReader)]
trait Reader {
    fn read(&mut self) -> String;
}

#[forms(dyn = DynStore)]
trait Store {
    #[forms(dyn = DynReader)]
    type Reader: Reader;

    fn open(&self, key: &str) -> Option<Self::Reader>;
}

#[enum_form(Store)]
enum AnyStore {
    Memory(Memory),
    Counter(Counter),
}

#[derive(Clone, Deserialize)]
struct Memory {
    files: HashMap<String, String>,
}

impl Store for Memory {
    type Reader = Shown<String>;

    fn open(&self, key: &str) -> Option<Self::Reader> {
        self.files.get(key).cloned().map(Shown)
    }
}

#[derive(Deserialize)]
struct Counter;

impl Store for Counter {
    type Reader = Shown<usize>;

    fn open(&self, key: &str) -> Option<Self::Reader> {
        Some(Shown(key.len()))
    }
}

struct Shown<T>(T);

impl<T: Display> Reader for Shown<T> {
    fn read(&mut self) -> String {
        self.0.to_string()
    }
}

fn menu(store: &impl Store) -> String {
    store.open("menu").map_or("nothing".to_owned(), |mut reader| reader.read())
}

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let memory = Memory { files: HashMap::from([("menu".into(), "green tea".into())]) };
    tour.show("static: Memory", menu(&memory));
    tour.show("enum, by #[enum_form(Store)]: AnyStore", menu(&AnyStore::from(memory.clone())));
    tour.show("dyn, by #[forms(dyn = DynStore)]: DynStore", menu(&DynStore::new(memory)));

    let mut stores = Registry::<AnyStore, Config>::new();
    stores.register_kind("memory", |memory: Memory| Ok(memory.into()))?;
    stores.register_kind("counter", |counter: Counter| Ok(counter.into()))?;
    let good = r#"{"kind": "memory", "files": {"menu": "oolong"}}"#;
    tour.show(good, menu(&stores.build(serde_json::from_str(good)?)?));
    let misspelt = r#"{"kind": "memory", "file": {}}"#;
    tour.refuse(misspelt, stores.build(serde_json::from_str(misspelt)?))
}
