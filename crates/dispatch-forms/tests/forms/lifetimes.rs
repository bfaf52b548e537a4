use dispatch_forms::{enum_form, forms};

use crate::block_on;

#[forms(dyn = DynPage<'a>)]
trait Page {
    fn text(&self) -> &str;
}

#[forms(dyn = DynBook<'a>)]
trait Book: Clone {
    #[forms(dyn = DynPage<'a>)]
    type Page: Page;

    fn page(&self) -> Self::Page;
    fn longer<'a>(&'a self, other: &'a str) -> &'a str;
    async fn close(self) -> usize;
}

impl Page for &str {
    fn text(&self) -> &str {
        self
    }
}

#[derive(Clone)]
struct Borrowed<'a>(&'a str);

impl<'text> Book for Borrowed<'text> {
    type Page = &'text str;

    fn page(&self) -> &'text str {
        self.0
    }

    fn longer<'a>(&'a self, other: &'a str) -> &'a str {
        if other.len() > self.0.len() { other } else { self.0 }
    }

    async fn close(self) -> usize {
        self.0.len()
    }
}

#[test]
fn a_wrapper_and_its_products_may_borrow() {
    let text = String::from("abc");
    let lasting: DynBook<'static> = DynBook::new(Borrowed("z"));
    let books = [DynBook::new(Borrowed(&text)), lasting];
    let page = books[0].clone().page();
    assert_eq!((page.text(), books[1].longer("yy")), ("abc", "yy"));
    assert_eq!(books.map(|book| block_on(book.close())), [3, 1]);
}

#[test]
fn a_future_may_hold_the_traits_own_lifetime() {
    #[forms(dyn = DynPicker)]
    trait Picker<'a> {
        async fn pick(&self, kept: &'a str, other: &str) -> &'a str;
        fn letters(&self) -> impl Iterator<Item = char>;
    }

    impl<'a> Picker<'a> for u8 {
        async fn pick(&self, kept: &'a str, _: &str) -> &'a str {
            kept
        }
        fn letters(&self) -> impl Iterator<Item = char> {
            "ab".chars()
        }
    }

    let (kept, picker) = (String::from("a"), DynPicker::new(1));
    let picked = block_on(picker.pick(&kept, &String::from("b")));
    assert_eq!((picked, picker.letters().count()), ("a", 2));
}

#[test]
fn a_result_that_borrows_nothing_outlives_every_form() {
    #[forms(dyn = DynCounter)]
    trait Counter {
        fn upto(&self, text: &str) -> impl Iterator<Item = usize> + use<Self>;
    }

    impl Counter for u8 {
        fn upto(&self, text: &str) -> impl Iterator<Item = usize> + use<> {
            0..text.len()
        }
    }

    #[enum_form(Counter)]
    enum AnyCounter<C> {
        Number(u8),
        Other(C),
    }

    let numbers = AnyCounter::Other(Box::new(DynCounter::new(1))).upto(&String::from("ab"));
    assert_eq!(numbers.count(), 2);
}
