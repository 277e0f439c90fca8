//! The few kinds of claim that the peers are asked, read from a benchmark and written in the peers' languages.

use std::iter::Peekable;

pub enum Claim {
    Safe,
    Always(Box<Claim>),
    Possibly(Box<Claim>),
    Not(Box<Claim>),
    Joined { is_and: bool, parts: [Box<Claim>; 2] },
    Enabled(Vec<String>),
    Compare(Amount, String, Amount),
}

pub enum Amount {
    Tokens(Vec<String>),
    Number(String),
}

/// Each assertion must be named, and stand on a line of its own.
pub fn read(net: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<(String, Claim)> {
    let named = net.lines().filter_map(|line| line.strip_prefix("assert ")?.strip_suffix(';')?.split_once(": "));
    let parse = |(name, text): (&str, &str)| {
        let spaced = text.replace('(', " ( ").replace(')', " ) ").replace([',', '"'], " ");
        (name.to_owned(), Parser(spaced.split_whitespace().peekable()).claim())
    };
    named.filter(|(name, _)| is_wanted(name)).map(parse).collect()
}

/// The benchmarks bracket every mix of `and` and `or`.
struct Parser<'a>(Peekable<std::str::SplitWhitespace<'a>>);

impl Parser<'_> {
    fn claim(&mut self) -> Claim {
        let first = self.operand();
        match self.0.next_if(|word| ["and", "or"].contains(word)) {
            Some(word) => Claim::Joined { is_and: word == "and", parts: [first, self.claim()].map(Box::new) },
            None => first,
        }
    }

    fn operand(&mut self) -> Claim {
        match self.0.next_if(|&word| word != "tokens") {
            None => Claim::Compare(self.amount(), self.0.next().expect("a comparison").to_owned(), self.amount()),
            Some("safe") => Claim::Safe,
            Some("AG" | "always") => Claim::Always(Box::new(self.operand())),
            Some("EF" | "possibly") => Claim::Possibly(Box::new(self.operand())),
            Some("not") => Claim::Not(Box::new(self.operand())),
            Some("enabled") => Claim::Enabled(self.names()),
            Some("(") => (self.claim(), self.0.next()).0,
            Some(word) => panic!("no peer is asked about `{word}`"),
        }
    }

    fn amount(&mut self) -> Amount {
        match self.0.next().expect("an amount") {
            "tokens" => Amount::Tokens(self.names()),
            number => Amount::Number(number.to_owned()),
        }
    }

    fn names(&mut self) -> Vec<String> {
        self.0.by_ref().skip(1).take_while(|&word| word != ")").map(str::to_owned).collect()
    }
}

impl Claim {
    pub fn for_lola(&self) -> String {
        let amount = |amount: &Amount| match amount {
            Amount::Tokens(places) => places.join(" + "),
            Amount::Number(number) => number.clone(),
        };
        match self {
            Claim::Always(only) => format!("AG ({})", only.for_lola()),
            Claim::Possibly(only) => format!("EF ({})", only.for_lola()),
            Claim::Joined { is_and: true, parts: [left, right] } => {
                format!("({}) AND ({})", left.for_lola(), right.for_lola())
            }
            Claim::Compare(left, symbol, right) => {
                format!("{} {} {}", amount(left), symbol.replace("==", "="), amount(right))
            }
            _ => panic!("no process model asserts that"),
        }
    }

    /// In the XML of the Model Checking Contest.
    pub fn for_contest(&self) -> String {
        let tag = |name: &str, content: &str| format!("<{name}>{content}</{name}>");
        let each = |kind, names: &[String]| names.iter().map(|name| tag(kind, name)).collect::<String>();
        let amount = |amount: &Amount| match amount {
            Amount::Tokens(places) => tag("tokens-count", &each("place", places)),
            Amount::Number(number) => tag("integer-constant", number),
        };
        match self {
            Claim::Always(only) => tag("all-paths", &tag("globally", &only.for_contest())),
            Claim::Possibly(only) => tag("exists-path", &tag("finally", &only.for_contest())),
            Claim::Not(only) => tag("negation", &only.for_contest()),
            Claim::Joined { is_and, parts: [left, right] } => {
                tag(if *is_and { "conjunction" } else { "disjunction" }, &(left.for_contest() + &right.for_contest()))
            }
            Claim::Enabled(transitions) => tag("is-fireable", &each("transition", transitions)),
            Claim::Compare(left, symbol, right) if symbol == "<=" => {
                tag("integer-le", &(amount(left) + &amount(right)))
            }
            Claim::Compare(left, symbol, right) if symbol == ">=" => {
                tag("integer-le", &(amount(right) + &amount(left)))
            }
            _ => panic!("no net of the contest asserts that"),
        }
    }
}
