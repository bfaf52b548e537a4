//! Factory method: tea shops share a workflow, and each decides which type of drink it makes.

/// The product.
trait Drink {
    fn describe(&self) -> String;
}

/// The creator.
trait Shop {
    type Drink: Drink;

    /// The factory method: the one step that each shop must fill in.
    fn make(&self) -> Self::Drink;

    /// The workflow, which a shop gets for free and may override.
    fn order(&self) -> String {
        format!("{}, shaken and sealed", self.make().describe())
    }
}

struct BubbleTea {
    pearls: u32,
}

impl Drink for BubbleTea {
    fn describe(&self) -> String {
        format!("bubble tea with {} pearls", self.pearls)
    }
}

struct LemonTea;

impl Drink for LemonTea {
    fn describe(&self) -> String {
        "lemon tea".to_owned()
    }
}

/// A shop that keeps the workflow.
struct Taipei;

impl Shop for Taipei {
    type Drink = BubbleTea;

    fn make(&self) -> BubbleTea {
        BubbleTea { pearls: 30 }
    }
}

/// A shop that overrides it.
struct HongKong;

impl Shop for HongKong {
    type Drink = LemonTea;

    fn make(&self) -> LemonTea {
        LemonTea
    }

    fn order(&self) -> String {
        format!("{}, poured over ice", self.make().describe())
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
    BubbleTea(BubbleTea),
    LemonTea(LemonTea),
}

impl Shop for AnyShop {
    type Drink = AnyDrink;

    fn make(&self) -> AnyDrink {
        match self {
            Self::Taipei(shop) => AnyDrink::BubbleTea(shop.make()),
            Self::HongKong(shop) => AnyDrink::LemonTea(shop.make()),
        }
    }

    // A form must pass on the default methods too. Without this one it would still compile, and
    // Hong Kong's tea would be shaken.
    fn order(&self) -> String {
        match self {
            Self::Taipei(shop) => shop.order(),
            Self::HongKong(shop) => shop.order(),
        }
    }
}

impl Drink for AnyDrink {
    fn describe(&self) -> String {
        match self {
            Self::BubbleTea(drink) => drink.describe(),
            Self::LemonTea(drink) => drink.describe(),
        }
    }
}

// Dyn: `dyn Shop` must name one type of drink, so each shop is wrapped in one that boxes its drink.

type DynShop = Box<dyn Shop<Drink = DynDrink>>;
type DynDrink = Box<dyn Drink>;

struct Boxing<S>(S);

impl<S: Shop + 'static> Shop for Boxing<S> {
    type Drink = DynDrink;

    fn make(&self) -> DynDrink {
        Box::new(self.0.make())
    }

    fn order(&self) -> String {
        self.0.order()
    }
}

impl Shop for DynShop {
    type Drink = DynDrink;

    fn make(&self) -> DynDrink {
        (**self).make()
    }

    fn order(&self) -> String {
        (**self).order()
    }
}

impl Drink for DynDrink {
    fn describe(&self) -> String {
        (**self).describe()
    }
}

/// Visits both shops in each form.
#[allow(clippy::print_stdout)]
pub fn main() {
    println!("static: Taipei, HongKong");
    println!("  {}", visit(&Taipei));
    println!("  {}", visit(&HongKong));

    println!("enum: AnyShop");
    for shop in [AnyShop::Taipei(Taipei), AnyShop::HongKong(HongKong)] {
        println!("  {}", visit(&shop));
    }

    println!("dyn: DynShop");
    let shops: [DynShop; 2] = [Box::new(Boxing(Taipei)), Box::new(Boxing(HongKong))];
    for shop in shops {
        println!("  {}", visit(&shop));
    }
}
