//! Mounts the manual, so that `cargo test` compiles and runs every Rust block in it.

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme "README.md"
    readme_in_chinese "docs/README.zh-CN.md"
    abstract_factory "docs/abstract-factory.md"
    accounts "docs/accounts.md"
    batch "docs/batch.md"
    bitmap "docs/bitmap.md"
    bridge "docs/bridge.md"
    choosing "docs/choosing.md"
    dispatch_forms "docs/dispatch-forms.md"
    factory_method "docs/factory-method.md"
    proxy "docs/proxy.md"
    rest "docs/rest.md"
    simple_factory "docs/simple-factory.md"
    strategy "docs/strategy.md"
    tables "docs/tables.md"
    views "docs/views.md"
}
