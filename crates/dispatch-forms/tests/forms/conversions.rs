//! Getting an implementation back out of a form.

use std::any::Any;

use dispatch_forms::{enum_form, forms};

#[forms(dyn = DynPlugin)]
trait Plugin: Any {}

#[forms(dyn = DynService + Any, shared)]
trait Service {}

#[derive(Debug, PartialEq)]
struct Idle;

impl Plugin for Idle {}
impl Plugin for u8 {}
impl<T: 'static> Plugin for Vec<T> {}
impl Service for u8 {}

#[enum_form(Plugin, try_from)]
enum AnyPlugin<T: 'static> {
    Idle,
    Hot(u8),
    Cold { level: u8 },
    Many(Vec<T>),
}

#[test]
fn try_from_gives_the_value_of_any_variant_that_holds_the_type() {
    assert_eq!(u8::try_from(AnyPlugin::<()>::Hot(1)).unwrap(), 1);
    assert_eq!(u8::try_from(AnyPlugin::<()>::Cold { level: 2 }).unwrap(), 2);
    assert_eq!(Idle::try_from(AnyPlugin::<()>::Idle).unwrap(), Idle);
}

#[test]
fn try_from_names_the_wrong_variant_and_loses_nothing() {
    let error = Idle::try_from(AnyPlugin::Many(vec!['a'])).unwrap_err();
    assert_eq!(error.to_string(), "expected the variant `Idle`, and found `Many`");
    assert_eq!(Vec::try_from(error.into_inner()).unwrap(), ['a']);
}

#[test]
fn a_wrapper_downcasts_to_its_contents_and_to_nothing_else() {
    let mut plugin = DynPlugin::new(1_u8);
    *plugin.downcast_mut::<u8>().unwrap() += 1;
    assert_eq!(plugin.downcast_ref::<u8>(), Some(&2));
    assert!(plugin.downcast_ref::<Idle>().is_none());
    assert!(plugin.downcast_ref::<DynPlugin>().is_none());
}

#[test]
fn a_shared_wrapper_lends_its_contents_mutably_only_when_it_is_alone() {
    let mut service = DynService::new(1);
    let clone = service.clone();
    assert_eq!((service.downcast_mut::<u8>(), clone.downcast_ref::<u8>()), (None, Some(&1)));
    drop(clone);
    assert_eq!(service.downcast_mut::<u8>(), Some(&mut 1));
}
