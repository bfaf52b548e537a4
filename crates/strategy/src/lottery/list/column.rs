//! What each column of a ticket sheet holds, by its name.

use products::text::narrow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// The balls of every zone. Of several such names, only the one of the lowest rank counts.
    Numbers {
        rank: usize,
    },
    /// The balls of one zone or position, and whether they are bankers (胆) or drags (拖).
    Zone(Option<usize>, Option<char>),
    /// The play, the game, or the kind of ticket.
    Play,
    Multiple,
    Extra,
    /// A count of draws, or a draw's number: 期数 is used for both.
    Draws,
    Issue,
    Amount,
    Bets,
    RowNumber,
    /// It has no name, as under a merged cell.
    Unnamed,
    /// It is known to say nothing of the bet.
    Aside,
    Unknown,
}

const NUMBERS: [&str; 17] = [
    "投注号码",
    "号码",
    "投注内容",
    "选号",
    "彩票号码",
    "球",
    "球号",
    "numbers",
    "number",
    "ticketnumbers",
    "balls",
    "ball",
    "picks",
    "num",
    "n",
    "ticket",
    "bet",
];

const ZONES: [&[&str]; 3] = [
    &["红", "前区", "基本", "百位", "第一位", "red", "front", "r"],
    &["蓝", "篮", "后区", "十位", "第二位", "blue", "back", "b"],
    &["个位", "第三位"],
];

const NAMES: [(Column, &[&str]); 8] = [
    (Column::RowNumber, &["序号", "编号", "序", "注号", "no", "row", "id", "index"]),
    (Column::Play, &["玩法", "投注方式", "彩种", "play", "game"]),
    (Column::Multiple, &["multiple", "multiplier", "times"]),
    (Column::Extra, &["追加", "是否追加", "追加投注", "extra"]),
    (Column::Draws, &["期数", "投注期数", "追号期数", "连续期数", "多期", "期", "draws"]),
    (
        Column::Issue,
        &["期号", "期次", "开奖期", "开奖期号", "起始期", "起始期号", "issue", "draw", "term"],
    ),
    (
        Column::Amount,
        &[
            "金额",
            "投注金额",
            "总金额",
            "投注额",
            "合计",
            "价格",
            "花费",
            "amount",
            "cost",
            "price",
            "stake",
        ],
    ),
    (Column::Bets, &["注数", "bets"]),
];

const ASIDES: [&str; 10] =
    ["姓名", "名字", "购买人", "备注", "日期", "时间", "name", "note", "notes", "date"];

impl Column {
    pub(super) fn named(name: &str) -> Self {
        let name = name.chars().map(narrow).collect::<String>().to_lowercase();
        // A unit or a hint stands in brackets, and a number counts the columns of one name.
        let bare = name.split(['(', '[']).next().unwrap_or_default();
        let stem: String = bare.chars().filter(|c| c.is_alphabetic()).collect();
        let is = |words: &[&str]| words.contains(&stem.as_str());
        if let Some(&(column, _)) = NAMES.iter().find(|(_, words)| is(words)) {
            column
        } else if let Some(rank) = NUMBERS.iter().position(|word| *word == stem) {
            Self::Numbers { rank }
        } else if let Some(zone) = Self::of_zone(&stem) {
            zone
        } else if name.trim() == "#" {
            Self::RowNumber
        } else if stem.is_empty() && matches!(name.trim(), "" | "+") {
            Self::Unnamed
        } else if stem.ends_with(['倍']) || stem.contains("倍数") || stem.contains("倍投") {
            Self::Multiple
        } else if ["自选", "机选", "我的", "购买", "所选", "lucky", "my", "lottery"]
            .iter()
            .any(|word| stem.strip_prefix(word).is_some_and(|rest| NUMBERS.contains(&rest)))
        {
            Self::Numbers { rank: NUMBERS.len() }
        } else if is(&ASIDES) {
            Self::Aside
        } else {
            Self::Unknown
        }
    }

    fn of_zone(stem: &str) -> Option<Self> {
        let stem = stem.replace("bankers", "胆").replace("drags", "拖");
        let stem = ["balls", "ball", "numbers", "number"]
            .iter()
            .fold(stem, |stem, word| stem.replace(word, ""));
        let is_filler = |rest: &&str| {
            *rest == "s" || rest.chars().all(|c| "色球区号码胆拖单复一二三四五六七".contains(c))
        };
        let names = |words: &&[&str]| {
            words.iter().filter_map(|word| stem.strip_prefix(word)).any(|rest| is_filler(&rest))
        };
        let (zone, role) =
            (ZONES.iter().position(names), stem.chars().find(|c| matches!(c, '胆' | '拖')));
        (zone.is_some() || (role.is_some() && is_filler(&&*stem))).then_some(Self::Zone(zone, role))
    }

    pub(super) fn has_balls(self) -> bool {
        matches!(self, Self::Numbers { .. } | Self::Zone(..))
    }

    pub(super) fn is_term(self) -> bool {
        matches!(
            self,
            Self::Multiple | Self::Extra | Self::Draws | Self::Issue | Self::Amount | Self::Bets
        )
    }

    pub(super) fn is_left_out(self) -> bool {
        matches!(self, Self::Aside | Self::Unknown)
    }
}
