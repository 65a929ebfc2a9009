//! Precision-recall curves, as SVG.

use nearish_client::Evaluation;

use super::report::text;

/// Okabe and Ito's colours, which colour-blind readers can tell apart. Further curves repeat them with dashes.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES: [&str; 4] = ["none", "7 4", "2 3", "10 3 2 3"];

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 400.0;

/// A short line in the style of the curve at this place.
pub fn swatch(place: usize) -> String {
    format!(r#"<svg width="28" height="10" aria-hidden="true"><path d="M0 5H28" {}/></svg>"#, stroke(place))
}

pub fn chart(evaluations: &[Evaluation]) -> String {
    let grid: String = (0..=10).map(|tenths| grid_lines(f64::from(tenths) / 10.0)).collect();
    let curves: String = evaluations.iter().enumerate().rev().map(|(place, of)| curve(place, of)).collect();
    let (centre, middle, below) = (WIDTH / 2.0, HEIGHT / 2.0, HEIGHT + 42.0);
    format!(
        r#"<svg class="chart" viewBox="-60 -15 {} {}" role="img" aria-label="Precision against recall">
{grid}<text x="{centre}" y="{below}" text-anchor="middle">recall</text>
<text transform="translate(-42 {middle}) rotate(-90)" text-anchor="middle">precision</text>
{curves}</svg>"#,
        WIDTH + 80.0,
        HEIGHT + 65.0
    )
}

fn grid_lines(share: f64) -> String {
    let ((x, y), below) = (point(share, share), HEIGHT + 20.0);
    format!(
        r#"<path class="grid" d="M{x:.0} 0V{HEIGHT}M0 {y:.0}H{WIDTH}"/><text x="{x:.0}" y="{below}" text-anchor="middle">{share:.1}</text><text x="-8" y="{y:.0}" dy="4" text-anchor="end">{share:.1}</text>
"#
    )
}

/// It ends at the highest recall that the metric reaches.
fn curve(place: usize, evaluation: &Evaluation) -> String {
    let steps = evaluation.curve.len().saturating_sub(1).max(1) as f64;
    let reached = evaluation.curve.iter().take_while(|&&precision| precision > 0.0).enumerate();
    let points = reached.map(|(step, &precision)| point(step as f64 / steps, precision));
    let points = Vec::from_iter(points.map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
    format!("<polyline points=\"{points}\" {}><title>{}</title></polyline>\n", stroke(place), text(&evaluation.metric))
}

fn point(recall: f64, precision: f64) -> (f64, f64) {
    (recall * WIDTH, (1.0 - precision) * HEIGHT)
}

fn stroke(place: usize) -> String {
    let (colour, dashes) = (COLOURS[place % COLOURS.len()], DASHES[place / COLOURS.len() % DASHES.len()]);
    format!(r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#)
}
