//! Threads stand in for processes, so that the stages of the all-to-all are tested without MPI.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};

use ldi_model::{Alone, Config, Exchange, share};
use ldi_radiation::{GasView, LineForce};
use ldi_simd::InstructionSet;

const SHAPE: [usize; 2] = [41, 83];

struct Channels {
    rank: usize,
    to: Vec<Sender<Vec<f32>>>,
    from: Vec<Receiver<Vec<f32>>>,
}

impl Exchange for Channels {
    fn rank(&self) -> usize {
        self.rank
    }

    fn ranks(&self) -> usize {
        self.to.len()
    }

    fn all_to_all(
        &self,
        send: &[f32],
        parts: &[Range<usize>],
        receive: &mut [f32],
        places: &[Range<usize>],
    ) {
        for (to, part) in self.to.iter().zip(parts) {
            to.send(send[part.clone()].to_vec()).unwrap();
        }
        for (from, place) in self.from.iter().zip(places) {
            receive[place.clone()].copy_from_slice(&from.recv().unwrap());
        }
    }

    /// The force asks only for the largest thread count, which is the same on all these ranks.
    fn max(&self, _: &mut [f64]) {}

    fn sum(&self, _: &mut [f64]) {
        unreachable!("the force sums nothing over ranks");
    }
}

/// Γ_r and Γ_y of a rough wind, cell by cell, in this rank's rows.
fn force(exchange: &dyn Exchange) -> Vec<(f32, f32)> {
    let mut config = Config::default();
    [config.grid.n_r, config.grid.n_y] = SHAPE;
    let rows = share(SHAPE[0], exchange.ranks(), exchange.rank());
    let cells = rows.start * SHAPE[1]..rows.end * SHAPE[1];
    let field = |mean: f32, size: f32, rate: f32| -> Vec<f32> {
        cells.clone().map(|cell| mean + size * (rate * cell as f32).sin()).collect()
    };
    let (density, v_r, v_y) = (field(2e-3, 1e-3, 1.0), field(5.0, 4.0, 0.3), field(0.0, 1.0, 0.7));
    let (mut radial, mut lateral) = (vec![f32::NAN; cells.len()], vec![f32::NAN; cells.len()]);
    LineForce::new(&config, InstructionSet::available()[0], exchange).compute(
        &GasView { density: &density, velocity: [&v_r, &v_y, &[]] },
        [&mut radial, &mut lateral, &mut []],
        exchange,
    );
    radial.into_iter().zip(lateral).collect()
}

#[test]
fn the_force_has_the_same_bits_on_any_ranks_and_threads() {
    let expected = force(&Alone);
    for (ranks, threads) in [(2, 1), (3, 2), (5, 1), (4, 5)] {
        let mut all: Vec<_> =
            (0..ranks).map(|rank| Channels { rank, to: Vec::new(), from: Vec::new() }).collect();
        for pair in 0..ranks * ranks {
            let (sender, receiver) = channel();
            all[pair / ranks].to.push(sender);
            all[pair % ranks].from.push(receiver);
        }
        let start = |exchange: Channels| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            std::thread::spawn(move || pool.install(move || force(&exchange)))
        };
        let running: Vec<_> = all.into_iter().map(start).collect();
        let found: Vec<_> = running.into_iter().flat_map(|rank| rank.join().unwrap()).collect();
        assert!(found == expected, "{ranks} ranks of {threads} threads");
    }
}
