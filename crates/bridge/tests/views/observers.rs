use std::{cell::RefCell, rc::Rc};

use bridge::{Adapter, Change, Edit, Observers, Position};

use crate::support::words;

#[test]
fn observers_may_come_and_go_during_a_notification() {
    let (observers, heard) = (Observers::default(), Rc::new(RefCell::new(String::new())));
    let say = |letter| {
        let heard = Rc::clone(&heard);
        move |_| heard.borrow_mut().push(letter)
    };
    let _first = observers.subscribe(say('a'));
    let slot = Rc::new(RefCell::new(observers.subscribe(say('b'))));
    let (handle, own, late) = (observers.clone(), say('c'), say('d'));
    let swapper = observers.subscribe(move |change| {
        own(change);
        *slot.borrow_mut() = handle.subscribe(late.clone());
    });
    observers.notify(Change::Changed);
    assert_eq!(heard.take(), "ca");
    observers.notify(Change::Invalidated);
    assert_eq!(heard.take(), "dca");
    drop(swapper);
    observers.notify(Change::Changed);
    assert_eq!(heard.take(), "a");
}

#[test]
fn an_observer_may_edit_the_adapter_and_unsubscribe_itself() {
    let (rows, slot) = (Rc::new(words("")), Rc::new(RefCell::new(None)));
    let (edited, own) = (Rc::clone(&rows), Rc::clone(&slot));
    slot.replace(Some(rows.observers().unwrap().subscribe(move |_| {
        own.take();
        edited.push("echo");
    })));
    rows.push("call");
    assert_eq!(rows.len(), 2);
}

#[test]
fn an_observer_can_hear_which_rows_were_edited() {
    let (rows, heard) = (words("a b c"), Rc::new(RefCell::new(Vec::new())));
    let noted = Rc::clone(&heard);
    let _subscription = rows
        .observers()
        .unwrap()
        .subscribe_to_edits(move |change, edits| noted.borrow_mut().push((change, edits.to_vec())));
    rows.push("d");
    rows.retain(|word| matches!(*word, "a" | "d"));
    rows.sort_by(Ord::cmp);
    let edits = [
        (Change::Appended, vec![Edit::Inserted { at: Position::new(3), count: 1 }]),
        (Change::Changed, vec![Edit::Removed { at: Position::new(1), count: 2 }]),
        (Change::Changed, vec![]),
    ];
    assert_eq!(heard.take(), edits);
}
