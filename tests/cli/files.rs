//! Files on disk: encodings, imports, counting, and replacing a file.

use crate::folder::{EVEN, Folder};

/// Accepts the pairs (i, n) with i < n, in base 2.
const LESS: &str = "msd_2 msd_2\n\n0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n\n1 1\n* * -> 1\n";

const PARITY: &str = "lsd_2\n\n0 1\n0 -> 0\n1 -> 1\n\n1 -1\n0 -> 1\n1 -> 0\n";

fn utf16(text: &str) -> Vec<u8> {
    "\u{FEFF}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for (extension, text) in [("WA", EVEN), ("TXT", PARITY)] {
        let saved = [
            text.as_bytes().to_vec(),
            format!("\u{FEFF}{}", text.trim_end()).into_bytes(),
            utf16(
                &text
                    .replace('\n', "\r\n")
                    .replace("->", "→")
                    .replace('-', "−"),
            ),
            text.replace('\n', "\r").into_bytes(),
            [
                b"# caf\xE9\n".as_slice(),
                &text
                    .bytes()
                    .map(|byte| if byte == b' ' { 0xA0 } else { byte })
                    .collect::<Vec<_>>(),
            ]
            .concat(),
        ];
        let folder = Folder::with(&[("clean", text)]);
        for bytes in saved {
            folder.write(&format!("saved.{extension}"), bytes);
            assert_eq!(
                folder.run(&format!("equiv clean saved.{extension}")).ok(),
                "equal\n"
            );
        }
    }
}

#[test]
fn from_overrides_the_extension() {
    let folder = Folder::with(&[("parity.wa", PARITY), ("notes.txt", "Dear all,\n")]);
    folder.run("eval parity.wa 1").ends(2, "parity.wa:1:");
    assert_eq!(folder.run("eval parity.wa --from walnut 1").noted(), "-1\n");
    folder
        .run("eval notes.txt 1")
        .ends(2, "name it with `--from`");
}

#[test]
fn an_error_in_a_huge_line_shows_a_window_of_it() {
    let folder = Folder::with(&[(
        "big.mpl",
        &format!("v := Vector[row]([{}x,0]);", "0,".repeat(50_000)),
    )]);
    let run = folder.run("analyze big.mpl").ends(2, "big.mpl:1:100019");
    assert!(
        run.stderr.contains("0,0,x,0]);") && run.stderr.len() < 600,
        "{run:#?}"
    );
}

#[test]
fn count_sums_over_a_track() {
    let folder = Folder::with(&[("less.txt", LESS)]);
    assert!(
        folder
            .run("eval less.txt --count 1 --base 2 0 5 1000")
            .ok()
            .ends_with("0\t0\n5\t5\n1000\t1000\n")
    );
    folder.run("analyze less.txt --count 2").ends(2, "infinite");
    folder.run("analyze less.txt --count 3").ends(2, "track");
    folder
        .run("convert less.txt --count 1 --to mpl -o n.mpl")
        .ends(0, "numeration msd_2");
    assert_eq!(folder.run("equiv less.txt n.mpl --count 1").ok(), "equal\n");
}

#[test]
fn a_sequence_without_letters_is_still_a_word_automaton() {
    let folder = Folder::with(&[("f.wa", "wa f { numeration msd_2 }")]);
    assert_eq!(
        folder.run("convert f.wa --to walnut").ok(),
        "msd_2\n\n0 0\n0 -> 0\n1 -> 0\n"
    );
}

#[test]
fn a_word_automaton_keeps_its_numeration() {
    let folder = Folder::with(&[("parity.txt", PARITY)]);
    assert_eq!(folder.run("convert parity.txt --to walnut").ok(), PARITY);
    folder
        .run("convert parity.txt --to mpl -o parity.mpl")
        .ends(0, "numeration lsd_2");
    assert_eq!(
        folder
            .run("convert parity.mpl --to walnut --numeration lsd_2")
            .ok(),
        PARITY
    );
    assert!(
        folder
            .run("eval parity.txt --base 2 7")
            .ok()
            .contains("least significant")
    );
}

#[test]
fn imports_are_relative_to_the_importing_file() {
    let folder = Folder::with(&[
        ("top.wa", "let f = import n from \"lib/n.wa\"\n"),
        (
            "lib/n.wa",
            "let less = import \"less.txt\"\nlet n = count(less, 1)\n",
        ),
        ("lib/less.txt", LESS),
    ]);
    assert_eq!(folder.run("eval top.wa 110").noted(), "6\n");
    folder.write("lib/less.txt", LESS.replace("0 1 -> 1", "0 1 -> 7"));
    folder
        .run("eval top.wa 110")
        .ends(2, "line 6, column 8: the state 7 is never defined");
}

#[test]
fn a_failed_conversion_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("even.wa", EVEN), ("out.wa", "precious")]);
    folder
        .run("convert even.wa --to linear-cra --registers 0 -o out.wa")
        .ends(1, "error");
    folder
        .run("convert even.wa --to wa -o ./even.wa")
        .ends(2, "it is the input");
    folder
        .run("convert even.wa --to wa -o nowhere/out.wa")
        .ends(2, "its folder does not exist");
    assert_eq!(
        (folder.read("out.wa"), folder.read("even.wa")),
        ("precious".into(), EVEN.into())
    );
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_endings() {
    let (tidy, untidy) = (
        format!("# été\n{EVEN}"),
        format!("# été\n{}", EVEN.replace("  ", "\t   ")),
    );
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| utf16(&text.replace('\n', "\r\n")),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.replace('\n', "\r").into(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        folder.write("f.wa", encode(&untidy));
        assert_eq!(
            folder.run("fmt --check f.wa").ends(1, "").stdout,
            "f.wa is not formatted\n"
        );
        assert_eq!(folder.read("f.wa"), encode(&untidy));
        folder.run("fmt f.wa").ok();
        assert_eq!(folder.read("f.wa"), encode(&tidy));
        folder.run("fmt --check f.wa").ok();
    }
    assert_eq!(folder.pipe(&untidy, "fmt -").ok(), tidy);
}

#[test]
fn fmt_leaves_alone_what_it_cannot_parse() {
    let broken = "wa   f {\n p -> \n";
    let folder = Folder::with(&[
        ("broken.wa", broken),
        ("less.txt", LESS),
        ("even.wa", &format!("  {EVEN}")),
    ]);
    folder
        .run("fmt broken.wa less.txt even.wa")
        .ends(2, "broken.wa is left as it is")
        .ends(2, "only .wa files");
    assert_eq!(
        ["broken.wa", "less.txt", "even.wa"].map(|name| folder.read(name)),
        [broken, LESS, EVEN].map(Vec::from)
    );
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real.wa", &format!("  {EVEN}"))]);
    fs::set_permissions(folder.path("real.wa"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.wa", folder.path("link.wa")).unwrap();
    folder.run("fmt link.wa").ok();
    assert!(folder.path("link.wa").is_symlink());
    assert_eq!(folder.read("real.wa"), EVEN.as_bytes());
    assert_eq!(
        fs::metadata(folder.path("real.wa"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}
