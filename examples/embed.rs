//! Builds a net, proves a claim about it, and prints its CCS.
//!
//! `cargo run --no-default-features --example embed`
#![allow(clippy::disallowed_methods, reason = "only the library keeps away from the terminal")]

use std::error::Error;
use std::time::Duration;

use pnetc::{Budget, Diagnostics, NetBuilder, Options, Target};

fn main() -> Result<(), Box<dyn Error>> {
    let mut builder = NetBuilder::new("order");
    let start = builder.place("start", 1);
    let [to_pack, to_bill, packed, billed, end] =
        ["to_pack", "to_bill", "packed", "billed", "end"].map(|name| builder.place(name, 0));
    builder.transition("accept").input(start).output(to_pack).output(to_bill);
    builder.transition("pack").input(to_pack).output(packed);
    builder.transition("bill").input(to_bill).output(billed);
    builder.transition("ship").input(packed).input(billed).output(end);

    let mut net = builder.build()?;
    net.assert(["bill before ship", "pack before bill"])?;
    for outcome in pnetc::prove(&net, &Budget::default().with_timeout(Duration::from_secs(10))) {
        match outcome.explanation {
            None => println!("`{}` holds", outcome.name),
            Some(explanation) => println!("{}", explanation.message()),
        }
    }

    let mut options = Options::default();
    (options.target, options.optimise) = (Target::Cwb, true);
    pnetc::compile(net, &options, &mut Diagnostics::default())?.write(&mut std::io::stdout())?;
    Ok(())
}
