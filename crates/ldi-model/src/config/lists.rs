//! The two keys that hold lists: `radiation.rays` and `output.bursts`.

use super::errors::{did_you_mean, excerpt};
use super::number::number_text;
use super::tables::{Burst, Ray, Rays};
use super::value::{Allowed, Value};

const MAX_ORDER: u64 = 64;
const MAX_ITEMS: usize = 1000;
const WEIGHT_TOLERANCE: f64 = 1e-4;
/// A ray flatter than this crosses over a thousand cells sideways in each row.
const LEAST_RADIAL_COSINE: f64 = 1e-3;

pub(super) fn rays_allowed() -> String {
    format!(
        "triad, radial, disk, disk-triad, disk-diffuse, an order from 1 to {MAX_ORDER}, or a list of {{ direction, weight }}"
    )
}

pub(super) fn read_rays(value: &Value) -> Result<Rays, Vec<String>> {
    const NAMES: [&str; 5] = ["triad", "radial", "disk", "disk-triad", "disk-diffuse"];
    const SETS: [Rays; 5] =
        [Rays::Triad, Rays::Radial, Rays::Disk, Rays::DiskTriad, Rays::DiskDiffuse];
    let Value::Text(text) = value else { return read_ray_list(value).map(Rays::List) };
    match (value.choice(&NAMES), value.whole(1, MAX_ORDER)) {
        (Ok(at), _) => Ok(SETS[at].clone()),
        (_, Ok(order)) => Ok(Rays::Order(order as usize)),
        _ => {
            let (allowed, guess) = (rays_allowed(), did_you_mean(text, &NAMES));
            Err(vec![format!("must be {allowed}, not `{}`{guess}", excerpt(text))])
        }
    }
}

fn read_ray_list(value: &Value) -> Result<Vec<Ray>, Vec<String>> {
    let example = "[{ direction = [1, 0, 0], weight = 1 }]";
    let rays = read_list(value, example, ["direction", "weight"], |[direction, weight]| {
        let weight = number(weight, "weight", Allowed::Positive);
        match (read_direction(direction), weight) {
            (Ok(direction), Ok(weight)) => Ok(Ray { direction, weight }),
            (direction, weight) => Err(direction.err().into_iter().chain(weight.err()).collect()),
        }
    })?;
    let sum = rays.iter().fold(0.0, |sum, ray| sum + ray.weight);
    if (sum - 1.0).abs() > WEIGHT_TOLERANCE {
        let cure = "use radiation.force_scale to scale the force";
        return Err(vec![format!("has weights that sum to {sum:.6}, not to 1; {cure}")]);
    }
    Ok(rays)
}

fn read_direction(value: &Value) -> Result<[f64; 3], String> {
    let parts = match value {
        Value::List(parts) if (2..=3).contains(&parts.len()) => parts,
        _ => return Err("direction must be [r, y] or [r, y, z]".to_owned()),
    };
    let mut direction = [0.0; 3];
    for (component, part) in direction.iter_mut().zip(parts) {
        *component = number(part, "direction", Allowed::Within(-1e6, 1e6))?;
    }
    let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
    if length == 0.0 || direction[0] < LEAST_RADIAL_COSINE * length {
        return Err(format!(
            "direction must point outward: r must be positive, and at least \
             {LEAST_RADIAL_COSINE} of its length"
        ));
    }
    Ok(direction)
}

pub(super) fn read_bursts(value: &Value) -> Result<Vec<Burst>, Vec<String>> {
    let example = "[] or [{ from_ks = 390, to_ks = 392, every_ks = 0.5 }]";
    read_list(value, example, ["from_ks", "to_ks", "every_ks"], |[from, to, every]| {
        match [
            number(from, "from_ks", Allowed::NotNegative),
            number(to, "to_ks", Allowed::NotNegative),
            number(every, "every_ks", Allowed::Positive),
        ] {
            [Ok(from), Ok(to), Ok(_)] if to < from => {
                Err(vec![format!("to_ks = {to} lies before from_ks = {from}")])
            }
            [Ok(from_ks), Ok(to_ks), Ok(every_ks)] => Ok(Burst { from_ks, to_ks, every_ks }),
            fields => Err(fields.into_iter().filter_map(Result::err).collect()),
        }
    })
}

fn number(value: &Value, name: &str, allowed: Allowed) -> Result<f64, String> {
    value.number(allowed).map_err(|fault| format!("{name} {fault}"))
}

/// Reads a list of tables that each have exactly the given fields.
fn read_list<T, const N: usize>(
    value: &Value,
    example: &str,
    names: [&str; N],
    read_item: impl Fn([&Value; N]) -> Result<T, Vec<String>>,
) -> Result<Vec<T>, Vec<String>> {
    let Value::List(items) = value else {
        return Err(vec![format!("must be a list, such as {example}")]);
    };
    if items.len() > MAX_ITEMS {
        return Err(vec![format!("has {} items; the limit is {MAX_ITEMS}", items.len())]);
    }
    let (mut list, mut faults) = (Vec::new(), Vec::new());
    for (item, position) in items.iter().zip(1..) {
        match fields(item, names).and_then(&read_item) {
            Ok(item) => list.push(item),
            Err(found) => faults.extend(found.iter().map(|f| format!("item {position}: {f}"))),
        }
    }
    if faults.is_empty() { Ok(list) } else { Err(faults) }
}

fn fields<'a, const N: usize>(
    item: &'a Value,
    names: [&str; N],
) -> Result<[&'a Value; N], Vec<String>> {
    let Value::Table(entries) = item else {
        return Err(vec![format!("must be a table {{ {} = … }}", names.join(" = …, "))]);
    };
    let (mut found, mut faults) = ([None; N], Vec::new());
    for entry in entries {
        let typed = &entry.name;
        match names.iter().position(|name| name.eq_ignore_ascii_case(typed)) {
            Some(at) if found[at].is_some() => faults.push(format!("{typed} is given twice")),
            Some(at) => found[at] = Some(&entry.value),
            None => faults.push(format!(
                "unknown key {}{}",
                excerpt(typed),
                did_you_mean(typed, &names)
            )),
        }
    }
    let missing = names.iter().zip(found).filter(|(_, value)| value.is_none());
    faults.extend(missing.map(|(name, _)| format!("{name} is missing")));
    let values: Vec<&Value> = found.into_iter().flatten().collect();
    values.try_into().ok().filter(|_| faults.is_empty()).ok_or(faults)
}

pub(super) fn rays_text(rays: &Rays) -> String {
    match rays {
        Rays::Triad => "\"triad\"".to_owned(),
        Rays::Radial => "\"radial\"".to_owned(),
        Rays::Disk => "\"disk\"".to_owned(),
        Rays::DiskTriad => "\"disk-triad\"".to_owned(),
        Rays::DiskDiffuse => "\"disk-diffuse\"".to_owned(),
        Rays::Order(order) => order.to_string(),
        Rays::List(rays) => list_text(rays, |ray| {
            let direction = ray.direction.map(number_text).join(", ");
            format!("direction = [{direction}], weight = {}", number_text(ray.weight))
        }),
    }
}

pub(super) fn bursts_text(bursts: &[Burst]) -> String {
    list_text(bursts, |burst| {
        let [from, to, every] = [burst.from_ks, burst.to_ks, burst.every_ks].map(number_text);
        format!("from_ks = {from}, to_ks = {to}, every_ks = {every}")
    })
}

fn list_text<T>(items: &[T], fields: impl Fn(&T) -> String) -> String {
    let items: Vec<String> = items.iter().map(|item| format!("{{ {} }}", fields(item))).collect();
    format!("[{}]", items.join(", "))
}
