//! Bridge: views lay rows out, adapters supply them, and any view works over any adapter.

/// The implementor: where rows come from.
trait Adapter {
    fn len(&self) -> usize;

    /// The row at `position`, which is below `len`.
    fn row(&self, position: usize) -> String;
}

/// Rows that are stored.
struct Menu(&'static [&'static str]);

impl Adapter for Menu {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn row(&self, position: usize) -> String {
        self.0[position].to_owned()
    }
}

/// Rows that are computed when they are asked for.
struct Squares(usize);

impl Adapter for Squares {
    fn len(&self) -> usize {
        self.0
    }

    fn row(&self, position: usize) -> String {
        position.pow(2).to_string()
    }
}

/// The abstraction: how rows are laid out. Each view holds an adapter, and that is the bridge.
trait View {
    fn draw(&self) -> String;
}

/// One row after another.
struct List<'a, A> {
    adapter: &'a A,
}

impl<A: Adapter> View for List<'_, A> {
    fn draw(&self) -> String {
        let rows: Vec<_> = (0..self.adapter.len()).map(|at| self.adapter.row(at)).collect();
        rows.join(" / ")
    }
}

/// Two rows to a line.
struct Grid<'a, A> {
    adapter: &'a A,
}

impl<A: Adapter> View for Grid<'_, A> {
    fn draw(&self) -> String {
        let rows: Vec<_> = (0..self.adapter.len()).map(|at| self.adapter.row(at)).collect();
        rows.chunks(2).map(|line| format!("[{}]", line.join("|"))).collect()
    }
}

/// The client, written once. Given `Menu` or `Squares` itself, it is the static form.
fn show(adapter: &impl Adapter) -> String {
    format!("list: {}   grid: {}", List { adapter }.draw(), Grid { adapter }.draw())
}

// Enum: the adapter is chosen at run time, from a closed set.

enum AnyAdapter {
    Menu(Menu),
    Squares(Squares),
}

impl Adapter for AnyAdapter {
    fn len(&self) -> usize {
        match self {
            Self::Menu(adapter) => adapter.len(),
            Self::Squares(adapter) => adapter.len(),
        }
    }

    fn row(&self, position: usize) -> String {
        match self {
            Self::Menu(adapter) => adapter.row(position),
            Self::Squares(adapter) => adapter.row(position),
        }
    }
}

// Dyn: the adapter is chosen at run time, and may come from any crate.

impl Adapter for Box<dyn Adapter> {
    fn len(&self) -> usize {
        (**self).len()
    }

    fn row(&self, position: usize) -> String {
        (**self).row(position)
    }
}

/// Draws both views over both adapters, in each form.
#[allow(clippy::print_stdout)]
pub fn main() {
    let teas = &["green", "black", "oolong"];

    println!("static: Menu, Squares");
    println!("  {}", show(&Menu(teas)));
    println!("  {}", show(&Squares(4)));

    println!("enum: AnyAdapter");
    for adapter in [AnyAdapter::Menu(Menu(teas)), AnyAdapter::Squares(Squares(4))] {
        println!("  {}", show(&adapter));
    }

    println!("dyn: Box<dyn Adapter>");
    let adapters: [Box<dyn Adapter>; 2] = [Box::new(Menu(teas)), Box::new(Squares(4))];
    for adapter in adapters {
        println!("  {}", show(&adapter));
    }
}
