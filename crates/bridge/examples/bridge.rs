//! Bridge: views lay rows out, adapters supply them, and any view works over any adapter.

/// The implementor: where rows come from.
trait Adapter {
    fn row(&self, position: usize) -> Option<String>;
}

/// Rows that are stored.
struct Menu(&'static [&'static str]);

impl Adapter for Menu {
    fn row(&self, position: usize) -> Option<String> {
        self.0.get(position).map(|tea| tea.to_string())
    }
}

/// Rows that are computed when they are asked for.
struct Squares(usize);

impl Adapter for Squares {
    fn row(&self, position: usize) -> Option<String> {
        (position < self.0).then(|| (position * position).to_string())
    }
}

/// The abstraction: how rows are laid out. Each view holds an adapter, and that is the bridge.
trait View {
    fn draw(&self) -> String;
}

struct List<'a, A>(&'a A);

impl<A: Adapter> View for List<'_, A> {
    fn draw(&self) -> String {
        let rows = (0..).map_while(|position| self.0.row(position));
        rows.collect::<Vec<_>>().join(" / ")
    }
}

struct Grid<'a, A>(&'a A, usize);

impl<A: Adapter> View for Grid<'_, A> {
    fn draw(&self) -> String {
        let cells: Vec<_> = (0..).map_while(|position| self.0.row(position)).collect();
        cells.chunks(self.1).map(|line| format!("[{}]", line.join("|"))).collect()
    }
}

/// The client, written once. Given `Menu` or `Squares` itself, it is the static form.
fn show(adapter: &impl Adapter) -> String {
    format!("list: {}   grid: {}", List(adapter).draw(), Grid(adapter, 2).draw())
}

// Enum: the adapter is chosen at run time, from a closed set.

enum AnyAdapter {
    Menu(Menu),
    Squares(Squares),
}

impl Adapter for AnyAdapter {
    fn row(&self, position: usize) -> Option<String> {
        match self {
            Self::Menu(adapter) => adapter.row(position),
            Self::Squares(adapter) => adapter.row(position),
        }
    }
}

// Dyn: the adapter is chosen at run time, and may come from any crate.

impl Adapter for Box<dyn Adapter> {
    fn row(&self, position: usize) -> Option<String> {
        (**self).row(position)
    }
}

/// Draws both views over both adapters, in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    const TEAS: &[&str] = &["green", "black", "oolong"];
    let chosen = [AnyAdapter::Menu(Menu(TEAS)), AnyAdapter::Squares(Squares(4))];
    let boxed: [Box<dyn Adapter>; 2] = [Box::new(Menu(TEAS)), Box::new(Squares(4))];
    [
        ("static: Menu, Squares", [show(&Menu(TEAS)), show(&Squares(4))]),
        ("enum: AnyAdapter", chosen.map(|adapter| show(&adapter))),
        ("dyn: Box<dyn Adapter>", boxed.map(|adapter| show(&adapter))),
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
