//! Files however they are saved, and output that is whole or absent.

use crate::harness::Desk;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn all_compile_alike(clean: &str, declare: impl Fn(&str) -> String, more: &[String]) {
    let desk = Desk::with(clean);
    let expected = desk.pnetc("compile net.pnet").ok();
    assert!(expected.contains("résumé"));
    let texts =
        [format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"), clean.replace('\n', "\r"), clean.replace('\n', " ")];
    let encoded = [
        utf16(&declare("UTF-16"), u16::to_le_bytes),
        utf16(&declare("UTF-16"), u16::to_be_bytes),
        latin1(&declare("ISO-8859-1")),
    ];
    for (number, bytes) in texts.iter().chain(more).map(|text| text.clone().into_bytes()).chain(encoded).enumerate() {
        desk.save("net.pnet", bytes);
        assert_eq!(desk.pnetc("compile net.pnet").ok(), expected, "variant {number}");
    }
}

#[test]
fn pnml_reads_alike_however_it_is_saved() {
    let clean = include_str!("../../samples/loan.pnml");
    let more = [
        clean.replace("Read résumé", "Read<![CDATA[ ré]]>sum&#233;"),
        clean.replace("<text>", "<text>\n  ").replace("</text>", "\t</text>"),
        clean.replace("<pnml>", "<!DOCTYPE pnml SYSTEM \"never-opened.dtd\"><pnml>"),
        clean.replace("<place", "<x:place xmlns:x=\"urn:x\"").replace("</place", "</x:place").replace('"', "'"),
    ];
    all_compile_alike(clean, |encoding| clean.replace("UTF-8", encoding), &more);
}

#[test]
fn pnet_reads_alike_however_it_is_saved() {
    let clean = "place p = 1;\ntransition résumé: p -> ;\n";
    all_compile_alike(clean, |_| clean.to_owned(), &[clean.replace(' ', "\u{a0}")]);
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_is_never_overwritten() {
    let stray = ["place  résumé = 1; // ".as_bytes(), b"\xe9\n", "transition größe: résumé -> ;".as_bytes()].concat();
    let desk = Desk::with(&stray);
    desk.pnetc("convert net.pnet --to pnet").exits(0).says("transition größe: résumé ->").says("net.pnet:1:23");
    for guessed in [stray, latin1("place  résumé;")] {
        desk.save("net.pnet", &guessed);
        desk.pnetc("fmt net.pnet").exits(1);
        assert_eq!(std::fs::read(desk.path("net.pnet")).unwrap(), guessed);
    }
}

#[test]
fn a_file_cut_off_anywhere_gets_a_located_error() {
    let (whole, desk) = (include_bytes!("../../samples/loan.pnml"), Desk::new());
    for length in (120..whole.len() - 1).step_by(37) {
        desk.save("net.pnml", &whole[..length]);
        desk.pnetc("check net.pnml").exits(1).says("net.pnml:");
    }
}

#[test]
fn a_file_of_another_kind_gets_one_message() {
    let desk = Desk::new();
    desk.save("a.lts", b"\0\x8b\xaf\x83\x08\0\0");
    for command in ["compile -o a.mcrl2", "compile -o a.cwb", "explore -o a.aut"] {
        desk.pnetc(&format!("{command} samples/toast.pnet")).ok();
    }
    for file in ["a.lts", "a.mcrl2", "a.cwb", "a.aut"] {
        assert_eq!(desk.pnetc(&format!("check {file} --message-format short")).says("E0001").stderr.lines().count(), 1);
    }
    desk.pnetc("draw samples/toast.pnet -o a.png").exits(2);
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let desk = Desk::with("place p = ;");
    desk.save("out", "precious");
    for command in ["compile", "convert", "explore", "draw"] {
        desk.pnetc(&format!("{command} net.pnet -o out")).exits(1);
        desk.pnetc(&format!("{command} out -o ./out")).exits(2).says("overwrite the input");
    }
    desk.pnetc("fmt net.pnet samples/loan.pnml").exits(1);
    assert_eq!([desk.load("out"), desk.load("net.pnet")], ["precious", "place p = ;"]);
}

#[cfg(unix)]
mod unix {
    use crate::harness::Desk;

    const LARGE: &str = "for i in 0..20000 { place p[i] = 1; transition t[i]: p[i] -> ; }";

    #[test]
    fn standard_input_is_told_apart_by_content() {
        let desk = Desk::new();
        desk.shell("pnetc compile - < samples/loan.pnml").exits(0).says("Check_credit");
        assert_eq!(desk.shell("echo 'place  p=1;' | pnetc fmt -").ok(), "place p = 1;\n");
        desk.shell("pnetc compile - -o samples/door.pnet < samples/door.pnet").exits(2);
    }

    #[test]
    fn a_closed_pipe_ends_the_run_quietly() {
        let outcome = Desk::with(LARGE).shell("(pnetc compile net.pnet --to cwb; echo $? >&2) | head -c 1");
        assert_eq!(outcome.stderr, "0\n");
    }

    #[test]
    fn a_write_that_fails_half_way_loses_nothing() {
        let untidy = "place  p;\n".repeat(5000);
        let desk = Desk::with(LARGE);
        desk.save("out", &untidy);
        for command in ["compile net.pnet -o out", "fmt out"] {
            desk.shell(&format!("trap '' XFSZ; ulimit -f 8; pnetc {command}")).exits(2).says("cannot write `out`");
        }
        assert_eq!(desk.load("out"), untidy);
        assert_eq!(desk.shell("ls -A").ok(), "net.pnet\nout\nsamples\n");
    }

    #[test]
    fn links_and_permissions_outlive_a_rewrite() {
        let desk = Desk::with("place  p;");
        desk.shell("chmod 640 net.pnet && ln -s net.pnet link && pnetc fmt link && test -L link && ls -l net.pnet")
            .exits(0)
            .says("-rw-r-----");
        assert_eq!(desk.load("net.pnet"), "place p;\n");
        desk.shell("pnetc compile samples/door.pnet -o /dev/null && test -c /dev/null").ok();
    }
}
