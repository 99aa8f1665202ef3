//! Plain text and units in LaTeX.

/// Signs that pdfLaTeX lacks in text, with their names in mathematics.
const SIGNS: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa \
    λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma \
    Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ℓ ell ∞ infty ± pm × times \
    ≈ approx ≤ le ≥ ge ⟨ langle ⟩ rangle √ surd";

/// Prints as it reads. Letters of other scripts pass unchanged, for XeLaTeX and LuaLaTeX.
pub(super) fn text(plain: &str) -> String {
    let (mut latex, mut previous) = (String::new(), ' ');
    for character in plain.chars() {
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
            '☉' => r"$_\odot$".into(),
            '−' => "$-$".into(),
            '\u{304}' => r"\llap{\={\ }}".into(),
            _ if character.is_whitespace() || character.is_control() => " ".into(),
            _ => signs.nth(1).map_or_else(|| character.into(), |name| format!("$\\{name}$")),
        };
        previous = character;
    }
    latex
}

/// From the spelling in our tables, such as `Msun/yr` or `g/cm3`.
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
