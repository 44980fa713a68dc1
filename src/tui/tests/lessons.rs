//! Plays the lessons.

use super::screen::Screen;
use crate::tui::keys::*;
use crate::tui::paint::{Glyphs, Theme};
use crate::tui::panes::tape;
use crate::tui::{Lesson, Session};

fn open(lesson: Lesson) -> Screen {
    Screen::of(Session::of_lesson(lesson, Glyphs::Unicode).unwrap(), Theme::Colour)
}

#[test]
fn every_lesson_plays_to_its_end() {
    for lesson in Lesson::all() {
        let mut screen = open(lesson.clone());
        for (stage, number) in lesson.stages.iter().zip(1..) {
            screen.shows(&format!("{} · {number} of", lesson.name));
            match stage.goal() {
                Some(_) => screen.type_text(&stage.keys),
                None => screen.press(&[OPEN]),
            };
        }
        screen.shows("lesson complete");
    }
}

#[test]
fn a_learner_who_strays_gets_back_with_enter() {
    let mut screen = open(Lesson::all().remove(0));
    screen.resize(60, 14).shows("enlarge").resize(80, 24);
    screen.press(&[STEP; 4]).press(&[CONTINUE]).shows("off the path");
    assert_eq!(screen.press(&[OPEN]).shows("3 of").step(), 4);
    screen.press(&[tape::EDIT]).enter("9").press(&[STEP; 5]).shows("3 of").shows("off the path");
    screen.press(&[OPEN]).press(&[STEP; 5]).shows("4 of");
}
