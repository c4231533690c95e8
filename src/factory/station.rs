//! A station: its slots work at once, each on a thread of its own, once or for board after board.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
    time::Duration,
};

use tokio::sync::mpsc;

use super::{Line, ledger::Attempt, unit::Arrival};
use crate::{Board, Error, ErrorKind, Event, Observer, Result};

const RESCAN_INTERVAL: Duration = Duration::from_millis(250);

/// One place where boards appear.
#[derive(Clone)]
pub(crate) struct Slot {
    /// Its USB port path, where it has one.
    pub(crate) name: String,
    pub(crate) is_simulated: bool,
    pub(crate) open: Arc<dyn Fn() -> Result<Board> + Send + Sync>,
}

pub(crate) enum SlotEvent {
    /// In a loop: there is no board, for this reason.
    Waiting(Error),
    Started(Attempt),
    Job(Event),
    Finished(Attempt, Result<()>),
}

pub(crate) struct Shift<'a> {
    /// The slots that there are now.
    pub(crate) slots: &'a dyn Fn() -> Vec<Slot>,
    pub(crate) loops: bool,
    /// A loop ends after this many units.
    pub(crate) limit: Option<usize>,
    /// Once true, no new unit is begun. Those in hand are finished.
    pub(crate) stop: fn() -> bool,
}

enum Message {
    Event(Box<SlotEvent>),
    /// The slot's thread has ended. It saw this unit, or `None` if the slot was empty.
    Free(Option<String>),
}

/// The operator's consent has been had for the whole run, and Ctrl-C does not reach a unit.
struct Relay {
    slot: String,
    sender: mpsc::UnboundedSender<(String, Message)>,
}

impl Relay {
    fn tell(&self, event: SlotEvent) {
        self.send(Message::Event(Box::new(event)));
    }

    fn send(&self, message: Message) {
        let _ = self.sender.send((self.slot.clone(), message));
    }
}

impl Observer for Relay {
    fn event(&mut self, event: Event) {
        self.tell(SlotEvent::Job(event));
    }

    fn consents_to(&mut self, _: &str, _: &str) -> bool {
        true
    }
}

pub(crate) async fn run(line: Arc<Line>, shift: Shift<'_>, mut show: impl FnMut(&str, SlotEvent)) {
    let (sender, mut receiver) = mpsc::unbounded_channel::<(String, Message)>();
    let mut rescan = tokio::time::interval(RESCAN_INTERVAL);
    let (mut busy, mut finished, mut is_first_scan) = (HashSet::new(), 0, true);
    // A loop leaves alone a unit that has passed, and one that has failed until it is taken out.
    let passed = Arc::new(std::sync::Mutex::new(HashSet::new()));
    let mut occupants: HashMap<String, Option<String>> = HashMap::new();
    loop {
        let has_room = |in_hand: usize| shift.limit.is_none_or(|limit| finished + in_hand < limit);
        let takes_more = (is_first_scan || shift.loops) && !(shift.stop)() && has_room(0);
        if !takes_more && busy.is_empty() {
            return;
        }
        tokio::select! {
            biased;
            Some((slot, message)) = receiver.recv() => match message {
                Message::Event(event) => {
                    finished += usize::from(matches!(*event, SlotEvent::Finished(..)));
                    show(&slot, *event);
                }
                Message::Free(occupant) => {
                    busy.remove(&slot);
                    occupants.insert(slot, occupant);
                }
            },
            _ = rescan.tick() => if takes_more {
                is_first_scan = false;
                let slots = (shift.slots)();
                occupants.retain(|name, _| slots.iter().any(|slot| slot.name == *name));
                for slot in slots {
                    if has_room(busy.len()) && busy.insert(slot.name.clone()) {
                        let relay = Relay { slot: slot.name.clone(), sender: sender.clone() };
                        let seen = shift.loops.then(|| Seen { last: occupants.get(&slot.name).cloned().flatten(), passed: passed.clone(), stop: shift.stop });
                        let line = line.clone();
                        tokio::task::spawn_blocking(move || visit(&line, &slot, seen, relay));
                    }
                }
            },
        }
    }
}

/// What a loop remembers.
struct Seen {
    last: Option<String>,
    passed: Arc<std::sync::Mutex<HashSet<String>>>,
    stop: fn() -> bool,
}

fn visit(line: &Line, slot: &Slot, seen: Option<Seen>, mut relay: Relay) {
    let work = std::panic::AssertUnwindSafe(|| {
        let arrival = line.receive(&slot.name, slot.is_simulated, &*slot.open);
        let unique_id = arrival.attempt.unique_id.clone();
        let passed = || seen.as_ref().and_then(|seen| seen.passed.lock().ok());
        match (&seen, &arrival) {
            (Some(_), Arrival { board: Err(error), .. }) if error.kind() == ErrorKind::NoDevice => {
                relay.tell(SlotEvent::Waiting(error.clone()));
                return None;
            }
            (Some(seen), _)
                if (seen.stop)()
                    || seen.last.as_ref() == Some(&unique_id)
                    || passed().is_some_and(|ids| ids.contains(&unique_id)) =>
            {
                return Some(unique_id);
            }
            _ => {}
        }
        relay.tell(SlotEvent::Started(arrival.attempt.clone()));
        let (attempt, outcome) = line.process(arrival, &mut relay);
        if let Some(mut ids) = passed().filter(|_| outcome.is_ok()) {
            ids.insert(unique_id.clone());
        }
        relay.tell(SlotEvent::Finished(attempt, outcome));
        Some(unique_id)
    });
    // A probe driver that panics must fail its own slot, and not hang the station.
    let occupant = std::panic::catch_unwind(work).unwrap_or_else(|_| {
        let error = ErrorKind::Other.error("this slot crashed", "Please report it, with the message above.");
        let attempt = Attempt {
            slot: slot.name.clone(),
            result: super::ledger::Verdict::Fail,
            error: error.to_string(),
            ..Attempt::default()
        };
        relay.tell(SlotEvent::Finished(attempt, Err(error)));
        Some(String::new())
    });
    relay.send(Message::Free(occupant));
}
