//! Random nets with random assertions, as text. A net that is merely random is seldom sound or live, and
//! seldom gives a reduction anything to do, so there are families that lean each way.

use std::fmt::Write;

use fastrand::Rng;

use crate::net::claim::Property;

const LABELS: [&str; 3] = ["a", "b", "c"];

pub(super) fn case(seed: u64) -> String {
    let mut sketch = Sketch { random: Rng::with_seed(seed), tokens: Vec::new(), steps: Vec::new(), finals: Vec::new() };
    match seed % 3 {
        0 => sketch.tangle(),
        1 => sketch.machines(),
        _ => sketch.workflow(),
    }
    for _ in 0..sketch.pick(&[0, 1, 2, 4]) {
        sketch.refine();
    }
    for _ in 0..sketch.pick(&[0, 0, 1, 1, 2]) {
        sketch.disturb();
    }
    sketch.net() + &sketch.assertions()
}

struct Sketch {
    random: Rng,
    tokens: Vec<u32>,
    steps: Vec<Step>,
    finals: Vec<Vec<usize>>,
}

/// A place that stands twice on a side has the weight 2.
#[derive(Clone, Default)]
struct Step {
    inputs: Vec<usize>,
    outputs: Vec<usize>,
    special: Vec<(&'static str, usize)>,
}

impl Sketch {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn new_place(&mut self, tokens: u32) -> usize {
        self.tokens.push(tokens);
        self.tokens.len() - 1
    }

    fn place(&mut self) -> usize {
        self.random.usize(..self.tokens.len())
    }

    fn places(&mut self, counts: &[usize]) -> Vec<usize> {
        (0..self.pick(counts)).map(|_| self.place()).collect()
    }

    fn add_step(&mut self, inputs: &[usize], outputs: &[usize]) {
        self.steps.push(Step { inputs: inputs.to_vec(), outputs: outputs.to_vec(), special: Vec::new() });
    }

    fn tangle(&mut self) {
        self.tokens = (0..self.random.usize(2..7)).map(|_| self.pick(&[0, 0, 0, 1, 1, 2, 3])).collect();
        for _ in 0..self.random.usize(1..8) {
            let (inputs, outputs) = (self.places(&[1, 1, 1, 1, 2, 2, 3]), self.places(&[0, 1, 1, 1, 2]));
            self.add_step(&inputs, &outputs);
        }
        self.finals = (0..self.random.usize(..3)).map(|_| self.places(&[0, 1, 1, 2])).collect();
    }

    /// Rings, some of whose steps are made together.
    fn machines(&mut self) {
        for _ in 0..self.random.usize(1..4) {
            let (first, length) = (self.tokens.len(), self.random.usize(1..5));
            let tokens = self.pick(&[1, 1, 1, 2]);
            self.tokens.extend((0..length).map(|at| if at == 0 { tokens } else { 0 }));
            (0..length).for_each(|at| self.add_step(&[first + at], &[first + (at + 1) % length]));
            if self.random.bool() {
                let [from, to] = [(); 2].map(|()| first + self.random.usize(..length));
                self.add_step(&[from], &[to]);
            }
        }
        for _ in 0..self.random.usize(..self.steps.len().min(3)) {
            let joined = self.steps.swap_remove(self.random.usize(..self.steps.len()));
            let at = self.random.usize(..self.steps.len());
            self.steps[at].inputs.extend(joined.inputs);
            self.steps[at].outputs.extend(joined.outputs);
        }
        let marked = self.tokens.iter().enumerate().flat_map(|(place, &count)| vec![place; count as usize]);
        self.finals.extend(self.random.bool().then(|| marked.collect()));
    }

    /// Sound, as it is made of blocks.
    fn workflow(&mut self) {
        (self.tokens, self.finals) = (vec![1, 0], vec![vec![1]]);
        let mut gaps = vec![(0, 1)];
        for _ in 0..self.random.usize(1..6) {
            let (from, to) = gaps.swap_remove(self.random.usize(..gaps.len()));
            let [p, q] = [0, 0].map(|tokens| self.new_place(tokens));
            match self.random.u32(..4) {
                0 => gaps.extend([(from, p), (p, q), (q, to)]),
                1 => gaps.extend([(from, p), (p, to), (from, q), (q, to)]),
                2 => gaps.extend([(from, p), (p, q), (q, p), (q, to)]),
                _ => {
                    let [r, s] = [0, 0].map(|tokens| self.new_place(tokens));
                    self.add_step(&[from], &[p, q]);
                    self.add_step(&[r, s], &[to]);
                    gaps.extend([(p, r), (q, s)]);
                }
            }
        }
        gaps.into_iter().for_each(|(from, to)| self.add_step(&[from], &[to]));
    }

    /// Undoes a reduction, or nearly.
    fn refine(&mut self) {
        let (at, place) = (self.random.usize(..self.steps.len()), self.place());
        let Step { inputs, outputs, .. } = self.steps[at].clone();
        match self.random.u32(..7) {
            0..=2 => {
                let between = vec![self.new_place(0); self.pick(&[1, 1, 1, 2])];
                self.steps[at].outputs.clone_from(&between);
                self.add_step(&between, &outputs);
            }
            3 => {
                let more = self.pick(&[0, 0, 1, 2]);
                let twin = self.new_place(self.tokens[place] + more);
                let sides = self.steps.iter_mut().flat_map(|step| [&mut step.inputs, &mut step.outputs]);
                for side in sides.chain(&mut self.finals) {
                    side.extend(vec![twin; side.iter().filter(|&&it| it == place).count()]);
                }
            }
            4 => self.add_step(&inputs, &outputs),
            5 => {
                let bin = self.new_place(0);
                [0, at].into_iter().for_each(|step| self.steps[step].outputs.push(bin));
                self.add_step(&[bin], &[]);
            }
            _ => self.add_step(&[place], &[place]),
        }
    }

    fn disturb(&mut self) {
        let (at, place, kind) = (self.random.usize(..self.steps.len()), self.place(), self.random.u32(..10));
        let special = self.pick(&["read ", "read 2*", "not ", "not ", "not 2*", "reset ", "reset "]);
        let step = &mut self.steps[at];
        match kind {
            0 => step.inputs.push(place),
            1 => step.outputs.push(place),
            2 => step.inputs.iter_mut().take(1).for_each(|input| *input = place),
            3 => step.outputs.iter_mut().take(1).for_each(|output| *output = place),
            4 => _ = step.outputs.pop(),
            5 => self.tokens[place] += 1,
            _ => step.special.push((special, place)),
        }
    }

    fn net(&mut self) -> String {
        let list = |places: &[usize]| places.iter().map(|place| format!("p{place}")).collect::<Vec<_>>();
        let (mut text, has_capacities) = (String::new(), self.random.u32(..6) == 0);
        for (place, tokens) in self.tokens.iter().enumerate() {
            let is_capped = has_capacities && self.random.bool();
            let capacity = if is_capped { format!(" max {}", self.random.u32(1..3).max(*tokens)) } else { "".into() };
            _ = writeln!(text, "place p{place} = {tokens}{capacity};");
        }
        for (at, step) in self.steps.iter().enumerate() {
            // The first labels are always there to be asked about.
            let label = LABELS.get(at).or(LABELS.get(self.random.usize(..8))).unwrap_or(&"tau");
            let mut inputs = list(&step.inputs);
            inputs.extend(step.special.iter().map(|(kind, place)| format!("{kind}p{place}")));
            _ = writeln!(
                text,
                "transition t{at} as {label}: {} -> {};",
                inputs.join(", "),
                list(&step.outputs).join(", ")
            );
        }
        self.finals.iter().for_each(|places| _ = writeln!(text, "final {};", list(places).join(", ")));
        text
    }

    fn assertions(&mut self) -> String {
        let properties = Property::ALL.into_iter().filter(|&it| it != Property::Sound || !self.finals.is_empty());
        let mut claims: Vec<_> = properties.map(|property| property.name().to_owned()).collect();
        let labels = &LABELS[..self.steps.len().min(LABELS.len())];
        let [a, b, c, d, e, f, g] = [(); 7].map(|()| self.pick(labels));
        claims.extend([format!("{a} before {b}"), format!("{c} follows {d}"), format!("trace {e}, {f}, {g}")]);
        let [p, q, r, s, t, u] = [0, 1, 2, 0, 1, 1].map(|depth| self.formula(depth, &[]));
        claims.extend([format!("possibly {p}"), format!("always {q}"), format!("never {r}")]);
        claims.extend([format!("always possibly {u}"), format!("always ({s} implies (possibly {t}))")]);
        let [v, w, x] = [(); 3].map(|()| self.place());
        claims.push(format!("possibly (p{v} and (possibly p{w}) and (possibly p{x}))"));
        claims.extend([1, 2, 3].map(|depth| self.formula(depth, &["AG", "EF", "AF", "EG", "A", "E"])));
        claims.push(self.formula(3, &["AG", "EF", "AF", "EG", "A", "E", "AX", "EX"]));
        claims.iter().map(|claim| format!("assert {claim};\n")).collect()
    }

    fn formula(&mut self, depth: u32, temporal: &[&str]) -> String {
        if depth == 0 {
            return self.atom();
        }
        let is_temporal = !temporal.is_empty() && self.random.u32(..4) > 0;
        let word = self.pick(if is_temporal { temporal } else { &["and", "and", "or", "implies", "not"] });
        let [left, right] = [self.random.u32(..depth), depth - 1].map(|depth| self.formula(depth, temporal));
        match word {
            "and" | "or" | "implies" => format!("({left} {word} {right})"),
            "A" | "E" => format!("({word}({left} until {right}))"),
            _ => format!("({word} {right})"),
        }
    }

    fn atom(&mut self) -> String {
        let ([p, q, r], t) = ([(); 3].map(|()| self.place()), self.random.usize(..self.steps.len()));
        let (comparison, number) = (self.pick(&["==", "!=", "<", "<=", ">", ">="]), self.random.u32(..3));
        match self.random.u32(..12) {
            0..=2 => format!("p{p}"),
            3 => format!("(p{p} {comparison} {number})"),
            4 => format!("(tokens(p{p}, p{q}, p{r}) {comparison} {number})"),
            5 => format!("(tokens(2*p{p}, p{q}) {comparison} tokens(p{r}))"),
            6 | 7 => format!("enabled(t{t})"),
            8 => format!("enabled(t0, t{t})"),
            9 => "deadlock".to_owned(),
            10 if !self.finals.is_empty() => "final".to_owned(),
            _ => "initial".to_owned(),
        }
    }
}
