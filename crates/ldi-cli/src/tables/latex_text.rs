//! Plain text and units in LaTeX.

use std::collections::BTreeSet;

/// Signs that pdfLaTeX lacks in text, with their names in mathematics.
const SIGNS: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa \
    λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma \
    Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ℓ ell ∞ infty ± pm × times \
    ≈ approx ≤ le ≥ ge ⟨ langle ⟩ rangle √ surd ϑ vartheta ϵ epsilon ϕ phi ϖ varpi ϱ varrho ς varsigma ϰ kappa \
    Υ Upsilon Ω Omega ∆ Delta ∼ sim ≃ simeq ≠ neq ∝ propto ∗ ast ⋆ star ★ star ′ prime → rightarrow";
/// Greek letters that LaTeX writes as the Latin ones that they look like.
const LOOK_ALIKES: [&str; 2] = ["οΑΒΕΖΗΙΚΜΝΟΡΤΧ", "oABEZHIKMNOPTX"];
/// The signs and Latin letters up to ž that pdfLaTeX's default font encoding lacks.
const LACKING: &str = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";
/// The characters beyond ž that the default encoding does have.
const FURTHER: &str = "ȘșȚț‐‑‒–—―‖‘’“”†‡•…";

/// The characters in `latex` that pdfLaTeX cannot typeset, each listed once.
pub(super) fn beyond_pdflatex(latex: &str) -> String {
    let is_lacking = |&c: &char| if c <= 'ž' { LACKING.contains(c) } else { !FURTHER.contains(c) };
    latex.chars().filter(is_lacking).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Escapes plain text for LaTeX. Letters of other scripts pass unchanged, for XeLaTeX and LuaLaTeX.
pub(super) fn text(plain: &str) -> String {
    let (mut latex, mut previous) = (String::new(), ' ');
    for character in plain.chars() {
        let mut pairs = LOOK_ALIKES[0].chars().zip(LOOK_ALIKES[1].chars());
        let character = pairs.find(|pair| pair.0 == character).map_or(character, |pair| pair.1);
        let mut signs = SIGNS.split(' ').skip_while(|word| !word.chars().eq([character]));
        latex += &match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
            '\\' => r"\textbackslash{}".into(),
            '^' => r"\textasciicircum{}".into(),
            '~' => r"\textasciitilde{}".into(),
            '`' => r"\textasciigrave{}".into(),
            '<' => r"\textless{}".into(),
            '>' => r"\textgreater{}".into(),
            '|' => r"\textbar{}".into(),
            '"' => r"\texttt{\char34}".into(),
            // At the start of a row, these would be options of the line break before it.
            '[' | ']' | '*' => format!("{{{character}}}"),
            // Two would join into a dash or a quotation mark.
            '-' | '\'' if previous == character => format!("{{}}{character}"),
            'Ṁ' => r"$\dot{M}$".into(),
            '☉' | '⊙' => r"$_\odot$".into(),
            '\u{212b}' => r"\AA{}".into(),
            '−' => "$-$".into(),
            '\u{304}' => r"\llap{\={\ }}".into(),
            _ if character.is_whitespace() || character.is_control() => " ".into(),
            _ => signs.nth(1).map_or_else(|| character.into(), |name| format!("$\\{name}$")),
        };
        previous = character;
    }
    latex
}

/// Converts a unit to LaTeX from its spelling in our tables, such as `Msun/yr` or `g/cm3`.
pub(super) fn units(plain: &str) -> String {
    let one = |unit: &str| match unit {
        "Msun" => r"$M_\odot$".into(),
        "R*" => "$R_*$".into(),
        "Angstrom" => r"\AA{}".into(),
        "cm2" => "cm$^2$".into(),
        "cm3" => "cm$^3$".into(),
        _ => text(unit),
    };
    if plain == "1" {
        String::new()
    } else {
        plain.split('/').map(one).collect::<Vec<_>>().join("/")
    }
}

#[test]
fn commands_comments_and_options_become_text() {
    let expected = r"{[}5\%{]} \textbackslash{}input\{a\_b\} \& -{}-to  $\zeta$ Pup";
    assert_eq!(text("[5%] \\input{a_b} & --to\n\nζ Pup"), expected);
    assert_eq!(units("Msun/yr"), r"$M_\odot$/yr");
}

#[test]
fn all_of_greek_reaches_pdflatex_and_other_scripts_are_named() {
    let greek: String = ('Α'..='Ρ').chain('Σ'..='Ω').chain('α'..='ω').collect();
    assert_eq!(beyond_pdflatex(&text(&format!("{greek}ϑϵϕϖϱϰ⊙ Müller–Šť"))), "");
    assert_eq!(text("ο Per"), "o Per");
    assert_eq!(beyond_pdflatex(&text("星星 Вега ę")), "ęВаге星");
}
