use std::{fmt::Display, rc::Rc, sync::Arc};

use dispatch_forms::{enum_form, forms, forward};

#[forms(dyn = DynName, shared, debug = name)]
trait Name: Send + Sync {
    fn name(&self) -> &str;

    fn greet(&self, greeting: &str) -> String {
        format!("{greeting}, {}", self.name())
    }

    fn longer<'a>(&'a self, other: &'a str) -> &'a str {
        if other.len() > self.name().len() { other } else { self.name() }
    }

    fn letters(&self) -> impl Iterator<Item = char> {
        self.name().chars()
    }

    fn visit(&self, (first, _): (usize, usize), see: &mut dyn FnMut(&str)) {
        see(&self.name()[first..]);
    }

    fn pair(&self, other: impl Display) -> String
    where
        Self: Sized,
    {
        format!("{} and {other}", self.name())
    }
}

struct Ann;
struct Shouter(String);

impl Name for Ann {
    fn name(&self) -> &str {
        "Ann"
    }
}

impl Name for Shouter {
    fn name(&self) -> &str {
        &self.0
    }

    fn greet(&self, greeting: &str) -> String {
        format!("{greeting}, {}!", self.0).to_uppercase()
    }
}

#[enum_form(Name)]
enum AnyName {
    Ann,
    Loud { shouter: Shouter },
}

fn bob() -> Shouter {
    Shouter("Bob".into())
}

fn check_bob(name: impl Name) {
    assert_eq!(name.greet("Hi"), "HI, BOB!", "an overridden default is forwarded");
    assert_eq!(name.longer("Al"), "Bob");
    assert_eq!(name.letters().last(), Some('b'));
    assert_eq!(name.pair(7), "Bob and 7");
    let mut seen = String::new();
    name.visit((1, 0), &mut |text| seen.push_str(text));
    assert_eq!(seen, "ob");
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args, reason = "references are what is tested")]
fn a_trait_of_shared_methods_has_every_form() {
    check_bob(&bob());
    check_bob(&mut bob());
    check_bob(Box::new(bob()));
    check_bob(Rc::new(bob()).as_ref());
    check_bob(Arc::new(bob()));
    check_bob(AnyName::from(bob()));
    check_bob(DynName::new(bob()).clone());
    check_bob(DynName::new(Arc::new(AnyName::from(bob()))));
}

#[test]
fn a_variant_without_a_field_is_the_unit_struct_of_its_name() {
    assert!(matches!(AnyName::from(Ann), AnyName::Ann));
    assert_eq!(AnyName::Ann.greet("Hi"), "Hi, Ann");
}

#[forms(dyn = DynCounter)]
trait Counter {
    fn bump(&mut self, by: u32) -> &mut u32;
    fn finish(self) -> u32;
    fn finish_boxed(self: Box<Self>) -> u32;
    fn doubled(self) -> Self;
}

struct Up(u32);
struct Down(u32);

macro_rules! counter {
    ($name:ident $step:tt) => {
        impl Counter for $name {
            fn bump(&mut self, by: u32) -> &mut u32 {
                self.0 $step by;
                &mut self.0
            }
            fn finish(self) -> u32 { self.0 }
            fn finish_boxed(self: Box<Self>) -> u32 { self.0 + 100 }
            fn doubled(self) -> Self { Self(self.0 * 2) }
        }
    };
}

counter!(Up +=);
counter!(Down -=);

#[enum_form(Counter)]
enum AnyCounter {
    Up(Up),
    Down(Down),
}

#[test]
fn mutable_and_owning_receivers_reach_the_value() {
    fn check<C: Counter>(make: impl Fn() -> C) {
        let mut counter = make();
        *counter.bump(2) += 1;
        assert_eq!(counter.doubled().finish(), 18);
        assert_eq!(C::finish_boxed(Box::new(make())), 110);
    }
    check(|| Box::new(Down(10)));
    check(|| AnyCounter::from(Down(10)));
    check(|| DynCounter::new(Down(10)));
    assert_eq!(AnyCounter::from(Up(1)).bump(2), &3);
}

#[test]
fn a_wrapper_shows_its_name_or_the_method_it_was_given() {
    assert_eq!(format!("{:?}", DynCounter::new(Up(0))), "DynCounter { .. }");
    assert_eq!(format!("{:?}", DynName::new(Ann)), r#"DynName("Ann")"#);
}

#[forms]
trait Show {
    fn show<T: Display, const TIMES: usize>(&self, value: T, end: impl Display) -> String;
    fn parse<T: std::str::FromStr>(&self) -> Option<T>;
}

struct Repeat<const N: usize>;

impl<const N: usize> Show for Repeat<N> {
    fn show<T: Display, const TIMES: usize>(&self, value: T, end: impl Display) -> String {
        format!("{}{end}", value.to_string().repeat(N * TIMES))
    }

    fn parse<T: std::str::FromStr>(&self) -> Option<T> {
        N.to_string().parse().ok()
    }
}

#[enum_form(Show)]
enum Either<L, R> {
    Left(L),
    Right(R),
}

#[test]
fn generic_methods_work_through_pointers_and_generic_enums() {
    let both = [Either::Left(Rc::new(Repeat::<1>)), Either::Right(&Repeat::<2>)];
    assert_eq!(both.each_ref().map(|one| one.show::<_, 2>('a', '!')), ["aa!", "aaaa!"]);
    assert_eq!(both.map(|one| one.parse::<u8>()), [Some(1), Some(2)]);
}

#[test]
fn a_trait_that_no_enum_could_have_still_works_through_pointers() {
    #[forms]
    trait Pool {
        const SIZE: usize;
        #[forms(product)]
        type Item;
        fn fresh() -> Self::Item;
        fn recycle(&self, item: Self::Item) -> Self::Item;
        fn equals(&self, other: &Self) -> bool;
    }

    impl Pool for u8 {
        const SIZE: usize = 3;
        type Item = u8;
        fn fresh() -> u8 {
            1
        }
        fn recycle(&self, item: u8) -> u8 {
            self + item
        }
        fn equals(&self, other: &Self) -> bool {
            self == other
        }
    }

    fn run<P: Pool<Item = u8>>(pool: P) -> (usize, u8, bool) {
        (P::SIZE, pool.recycle(P::fresh()), pool.equals(&pool))
    }
    assert_eq!(run(Arc::new(4)), (3, 5, true));
}

#[test]
fn a_dyn_compatible_trait_stays_so_and_its_box_has_the_trait() {
    #[forms]
    trait Price {
        fn yuan(&self) -> u32;
        fn times(self, n: u32) -> u32
        where
            Self: Sized,
        {
            self.yuan() * n
        }
    }

    impl Price for u32 {
        fn yuan(&self) -> u32 {
            *self
        }
    }

    assert_eq!((Box::new(4_u32) as Box<dyn Price>).times(2), 8);
    assert_eq!((&4_u32 as &dyn Price).times(3), 12);
}

#[test]
fn forward_fills_in_only_what_an_impl_leaves_out() {
    enum Polite {
        Known(Shouter),
        Stranger,
    }

    #[forward(Self::Known(greeting) => greeting, Self::Stranger => &Ann)]
    impl Name for Polite {
        fn name(&self) -> &str {
            "you"
        }
    }

    assert_eq!(Polite::Known(bob()).greet("Hi"), "HI, BOB!");
    assert_eq!(Polite::Stranger.letters().collect::<String>(), "Ann");
    assert_eq!(Polite::Stranger.name(), "you");
}
