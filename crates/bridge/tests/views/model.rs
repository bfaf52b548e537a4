//! Random edits and keys, against a model that is only a vector and a set.

use std::{cell::Cell, collections::BTreeSet, rc::Rc};

use bridge::{
    Adapter, AdapterView, AnyLayout, Binder, ChoiceMode, Entry, Filter, GridLayout, Headed, Input,
    ListLayout, Position, SpinnerLayout, TextView, Transcript, VecAdapter,
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use ratatui::layout::{Position as Point, Rect};

use crate::support::{Drive, Plain, at, id_of};

#[derive(Clone, Debug)]
enum Step {
    Insert(usize, bool),
    Remove(usize),
    /// Gives a row another number, and so perhaps another answer from the filter.
    Update(usize),
    Sort(i64),
    Filter(Option<i64>),
    /// A key whose effect the model knows.
    Key(Input),
    /// One whose effect depends on the screen. It must land on an enabled row.
    Roam(Input),
    Draw(u16, u16),
}

fn step() -> impl Strategy<Value = Step> {
    use Input::*;
    let roaming = vec![Up, Down, Left, Right, PageUp, PageDown, ScrollDown(Point::new(0, 0))];
    prop_oneof![
        4 => (0..99_usize, prop::bool::weighted(0.75)).prop_map(|(at, on)| Step::Insert(at, on)),
        1 => (0..99_usize).prop_map(Step::Remove),
        1 => (0..99_usize).prop_map(Step::Update),
        1 => (1..9_i64).prop_map(Step::Sort),
        1 => prop::option::of(2..5_i64).prop_map(Step::Filter),
        3 => select(vec![Next, Previous, Home, End, Check]).prop_map(Step::Key),
        2 => select(roaming).prop_map(Step::Roam),
        2 => (0..30_u16, 0..9_u16).prop_map(|(width, height)| Step::Draw(width, height)),
    ]
}

/// Rows are distinct numbers, and negative ones are disabled.
#[derive(Default)]
struct Model {
    rows: Vec<i64>,
    divisor: Option<i64>,
    checked: BTreeSet<i64>,
    /// The selected position and number.
    position: Option<usize>,
    number: Option<i64>,
    /// The number to go back to, while it is hidden or nothing can be selected.
    sought: Option<i64>,
}

impl Model {
    fn listed(&self) -> Vec<i64> {
        self.rows.iter().copied().filter(|n| n % self.divisor.unwrap_or(1) == 0).collect()
    }

    fn select(&mut self, mut candidates: impl Iterator<Item = usize>) -> bool {
        let listed = self.listed();
        let found = candidates.find(|&at| listed[at] > 0);
        if let Some(at) = found {
            (self.position, self.number, self.sought) = (Some(at), Some(listed[at]), None);
        }
        found.is_some()
    }

    /// Follows a change, which `is_whole` if it may have touched any row.
    fn follow(&mut self, is_whole: bool) {
        let (listed, wanted) = (self.listed(), self.sought.or(self.number));
        let place = |number| listed.iter().position(|&listed| Some(listed) == number);
        let in_source = |number| self.rows.iter().position(|&row| Some(row) == number);
        let looks_afresh = is_whole || self.position.is_none();
        let hidden = in_source(wanted).filter(|_| place(wanted).is_none() && looks_afresh);
        let nearest = hidden.and_then(|hidden| {
            let distance = |&at: &usize| in_source(Some(listed[at])).unwrap().abs_diff(hidden);
            (0..listed.len()).rev().min_by_key(distance)
        });
        let same = place(self.number).filter(|_| !is_whole);
        let from = place(wanted).or(nearest).or(same).or(self.position).unwrap_or(0);
        let from = from.min(listed.len().saturating_sub(1));
        let stays_sought = hidden.is_some() || (self.sought.is_some() && !looks_afresh);
        if !self.select((from..listed.len()).chain((0..from).rev())) {
            (self.position, self.number) = (None, None);
        }
        self.sought = wanted.filter(|_| self.position.is_none() || stays_sought);
    }

    fn press(&mut self, key: Input) {
        let (Some(at), Some(number), len) = (self.position, self.number, self.listed().len())
        else {
            return;
        };
        match key {
            Input::Next => self.select(at + 1..len),
            Input::Previous => self.select((0..at).rev()),
            Input::Home => self.select(0..len),
            Input::End => self.select((0..len).rev()),
            _ => self.checked.remove(&number) || self.checked.insert(number),
        };
    }
}

fn check(steps: Vec<Step>, layout: AnyLayout) {
    let filter = Filter::new(VecAdapter::new([], Tall).ids(id_of));
    let (rows, mut model) = (filter.source(), Model::default());
    let mut view = AdapterView::with_layout(&filter, layout).choice_mode(ChoiceMode::Multiple);
    let mut size = (0, 0);
    for (serial, step) in (1..).zip(steps) {
        let is_whole = match step {
            Step::Filter(divisor) => divisor.or(model.divisor).is_some(),
            _ => matches!(step, Step::Sort(_)),
        };
        match step {
            Step::Insert(index, is_enabled) => {
                let (index, number) =
                    (index % (model.rows.len() + 1), if is_enabled { serial } else { -serial });
                model.rows.insert(index, number);
                rows.insert(at(index), number).unwrap();
            }
            Step::Remove(index) if !model.rows.is_empty() => {
                let index = index % model.rows.len();
                model.checked.remove(&model.rows.remove(index));
                rows.remove(at(index)).unwrap();
            }
            Step::Update(index) if !model.rows.is_empty() => {
                let index = index % model.rows.len();
                model.checked.remove(&std::mem::replace(&mut model.rows[index], serial));
                rows.update(at(index), |number| *number = serial).unwrap();
            }
            Step::Remove(_) | Step::Update(_) => {}
            Step::Sort(salt) => {
                model.rows.sort_by_key(|number| number * salt % 11);
                rows.sort_by(|a, b| (a * salt % 11).cmp(&(b * salt % 11)));
            }
            Step::Filter(divisor) => {
                model.divisor = divisor;
                divisor.map_or_else(|| filter.clear(), |by| filter.set(move |n| n % by == 0));
            }
            Step::Key(key) => {
                model.press(key);
                let screen = view.press(&[key]).frame(size.0, size.1);
                let must_show = key != Input::Check && size.0 > 1 && size.1 > 0;
                assert!(!must_show || screen.contains('>') == model.position.is_some(), "{screen}");
            }
            Step::Roam(input) => {
                let place = view.press(&[input]).place();
                place.map(|at| view.select_in_view(Position::new(at)));
                model.select(place.into_iter());
            }
            Step::Draw(width, height) => {
                size = (width, height);
                view.frame(width, height);
            }
        }
        model.follow(is_whole);
        let listed = model.listed();
        assert_eq!((view.count(), view.place()), (listed.len(), model.position));
        assert_eq!(view.selected_item(), model.position.map(|at| listed[at]));
        assert!(view.checked_ids().into_iter().eq(model.checked.iter().map(id_of)));
        let checked = (0..listed.len()).filter(|&at| model.checked.contains(&listed[at]));
        assert!(view.checked_positions().iter().map(|position| position.get()).eq(checked));
    }
}

/// Where the mouse and a spinner go is not modelled, but it must be an enabled row.
fn roam(steps: Vec<(Step, u16, u16)>, kind: i32, from_bottom: bool) {
    let layout = match kind {
        0 => AnyLayout::List(ListLayout::default().scrollbar(true).transcript(Transcript::Normal)),
        1 => AnyLayout::Grid(GridLayout::default().auto_fit().column_width(3).scrollbar(true)),
        _ => AnyLayout::Spinner(SpinnerLayout::default().max_height(4)),
    };
    let rows = VecAdapter::new([], Tall);
    let view = &mut AdapterView::with_layout(&rows, layout).stack_from_bottom(from_bottom);
    for (serial, (step, x, y)) in (1..).zip(steps) {
        let point = Point::new(x, y);
        match step {
            Step::Insert(index, is_enabled) => {
                let number = if is_enabled { serial } else { -serial };
                rows.insert(at(index % (rows.len() + 1)), number).unwrap();
            }
            Step::Remove(index) => rows.retain(|number| number % 9 != index as i64 % 9),
            Step::Sort(_) | Step::Update(_) => {
                _ = view.press(&[Input::Click(point), Input::Drag(Point::new(y, x))])
            }
            Step::Filter(_) => _ = view.press(&[Input::Activate, Input::ScrollUp(point)]),
            Step::Key(input) | Step::Roam(input) => _ = view.press(&[input]),
            Step::Draw(width, height) => {
                _ = view.frame_in(Rect::new(x / 4, y / 2, width, height), (12, 9))
            }
        }
        let any_enabled = (0..rows.len()).any(|index| rows.is_enabled(Position::new(index)));
        assert_eq!(view.selected_item().map(i64::is_positive), any_enabled.then_some(true));
    }
}

/// Makes many edits between reads, beneath headers and two filters.
fn edit_in_bursts(bursts: Vec<Vec<(u8, usize)>>) {
    let (mut model, mut serial): (Vec<i64>, _) = ((1..=400).collect(), 400);
    let (rows, edge) =
        (VecAdapter::new(model.clone(), Plain).ids(id_of), || VecAdapter::new([0], Plain));
    let (inner, tests) = (Filter::new(&rows), Rc::new(Cell::new(0)));
    let counted = Rc::clone(&tests);
    inner.set(move |number| {
        counted.set(counted.get() + 1);
        number % 3 != 0
    });
    let outer = Filter::new(Headed::new(edge(), &inner, edge()));
    outer.set(|entry| !matches!(entry, Entry::Body(number) if number % 5 == 0));
    let mut view = AdapterView::with_layout(&outer, ListLayout::default());
    view.settle(9, 4);
    view.select(Position::new(100));
    for burst in bursts {
        let (selected, edits) = (view.selected_item(), burst.len());
        tests.set(0);
        for (kind, index) in burst {
            let index =
                if kind % 2 == 0 { index % model.len() } else { (index % 2) * (model.len() - 1) };
            serial += 1;
            match kind / 2 {
                0 => {
                    model.insert(index, serial);
                    rows.insert(at(index), serial).unwrap();
                }
                1 => {
                    model.push(serial);
                    rows.push(serial);
                }
                2 => {
                    model[index] = serial;
                    rows.update(at(index), |row| *row = serial).unwrap();
                }
                _ => assert_eq!(rows.remove(at(index)), Ok(model.remove(index))),
            }
        }
        view.settle(9, 4);
        let body = model.iter().filter(|&number| number % 3 != 0 && number % 5 != 0);
        let mut listed: Vec<_> = body.map(|&number| Some(Entry::Body(number))).collect();
        listed.insert(0, Some(Entry::Header(0)));
        listed.push(Some(Entry::Footer(0)));
        assert!(
            (0..view.count()).map(|at| view.item_at(Position::new(at))).eq(listed.iter().copied())
        );
        assert!(tests.get() <= edits, "{} tests for {edits} edits", tests.get());
        assert!(!listed.contains(&selected) || view.selected_item() == selected);
    }
}

/// Rows of one to five lines.
struct Tall;

impl Binder<i64> for Tall {
    type View = TextView;

    fn view(&self, number: &i64, recycled: Option<TextView>) -> TextView {
        Plain.view(&format!("{number}{}", "/.".repeat(number.rem_euclid(5) as usize)), recycled)
    }

    fn is_enabled(&self, number: &i64) -> bool {
        *number > 0
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_list_agrees_with_the_model(steps in prop::collection::vec(step(), 0..120)) {
        check(steps, AnyLayout::List(ListLayout::default().scrollbar(true)));
    }

    #[test]
    fn a_grid_agrees_with_the_model(steps in prop::collection::vec(step(), 0..120)) {
        check(steps, AnyLayout::Grid(GridLayout::default().auto_fit().column_width(7)));
    }

    #[test]
    fn an_edit_under_a_filter_tests_one_row(
        bursts in prop::collection::vec(prop::collection::vec((0..10_u8, 0..999_usize), 0..30), 0..6),
    ) {
        edit_in_bursts(bursts);
    }

    #[test]
    fn no_layout_loses_its_selection_to_the_mouse(
        steps in prop::collection::vec((step(), 0..12_u16, 0..9_u16), 0..120),
        (kind, from_bottom) in (0..3, any::<bool>()),
    ) {
        roam(steps, kind, from_bottom);
    }
}
