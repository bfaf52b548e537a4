//! Factory method: every tea shop follows one workflow, and each decides which type it makes.

/// The product.
trait Drink {
    fn describe(&self) -> String;
}

/// The creator.
trait Shop {
    type Drink: Drink;

    /// The factory method: the one step that each shop fills in.
    fn make(&self) -> Self::Drink;

    /// The workflow that all shops share.
    fn order(&self) -> String {
        format!("{}, shaken and sealed", self.make().describe())
    }
}

struct Taipei;
struct BubbleTea(u32);

impl Shop for Taipei {
    type Drink = BubbleTea;
    fn make(&self) -> BubbleTea {
        BubbleTea(30)
    }
}

impl Drink for BubbleTea {
    fn describe(&self) -> String {
        format!("bubble tea with {} pearls", self.0)
    }
}

struct HongKong;
struct LemonTea;

impl Shop for HongKong {
    type Drink = LemonTea;
    fn make(&self) -> LemonTea {
        LemonTea
    }
}

impl Drink for LemonTea {
    fn describe(&self) -> String {
        "lemon tea".to_owned()
    }
}

/// The client, written once. Given `Taipei` or `HongKong` itself, it is the static form.
fn visit(shop: &impl Shop) -> String {
    format!("one {}", shop.order())
}

// Enum: an enum of shops makes an enum of drinks.

enum AnyShop {
    Taipei(Taipei),
    HongKong(HongKong),
}

enum AnyDrink {
    Bubble(BubbleTea),
    Lemon(LemonTea),
}

impl Shop for AnyShop {
    type Drink = AnyDrink;
    fn make(&self) -> AnyDrink {
        match self {
            Self::Taipei(shop) => AnyDrink::Bubble(shop.make()),
            Self::HongKong(shop) => AnyDrink::Lemon(shop.make()),
        }
    }
}

impl Drink for AnyDrink {
    fn describe(&self) -> String {
        match self {
            Self::Bubble(drink) => drink.describe(),
            Self::Lemon(drink) => drink.describe(),
        }
    }
}

// Dyn: `dyn Shop` must name one type of drink, so a wrapper boxes whatever its shop makes.

struct DynShop(Box<dyn Fn() -> Box<dyn Drink>>);

impl DynShop {
    fn new(shop: impl Shop + 'static) -> Self {
        Self(Box::new(move || Box::new(shop.make())))
    }
}

impl Shop for DynShop {
    type Drink = Box<dyn Drink>;
    fn make(&self) -> Box<dyn Drink> {
        (self.0)()
    }
}

impl Drink for Box<dyn Drink> {
    fn describe(&self) -> String {
        (**self).describe()
    }
}

/// Visits both shops in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    let chosen = [AnyShop::Taipei(Taipei), AnyShop::HongKong(HongKong)];
    let boxed = [DynShop::new(Taipei), DynShop::new(HongKong)];
    [
        ("static: Taipei, HongKong", [visit(&Taipei), visit(&HongKong)]),
        ("enum: AnyShop", chosen.map(|shop| visit(&shop))),
        ("dyn: DynShop", boxed.map(|shop| visit(&shop))),
    ]
}

#[allow(clippy::print_stdout)]
fn main() {
    let forms = three_forms();
    for (form, results) in &forms {
        println!("{form}\n  {}", results.join("\n  "));
        assert_eq!(results, &forms[0].1, "the forms must agree");
    }
}
