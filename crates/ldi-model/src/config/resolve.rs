//! From a request to a configuration: fills in the keys that follow others, and checks the result.

use super::basis::Basis;
use super::catalogue;
use super::checks::{self, Conflict};
use super::draft::{Draft, is_of_star_or_lines};
use super::errors::{ConfigErrors, Origin};
use super::followers::{self, AFTER_THE_GRID, BEFORE_THE_GRID, Follower, OF_THE_STAR};
use super::forms::{Config, Request};
use super::impossible::impossible_star;
use super::keys::{key_named, table_of};

const N_R: &str = "grid.n_r";
const OUTER: &str = "grid.outer_rstar";

impl Request {
    /// Gives every key that was left out its value, and checks all keys together.
    ///
    /// It makes no trial runs, so keys that need one hold [estimates](super::Source::Estimated).
    /// `ldi_solver::Simulation::start` resolves a request and makes them.
    pub fn resolve(&self) -> Result<Config, ConfigErrors> {
        let mut draft = Draft::of(self);
        draft.fill_in();
        for conflict in checks::conflicts(&draft.config) {
            draft.report(conflict);
        }
        draft.finish()
    }

    /// Whether `grid.n_r` is given, and is the count that `grid.outer_rstar` implies.
    pub(super) fn agrees_on_rows(&self) -> bool {
        self.origins.contains_key(N_R) && {
            let mut draft = Draft::of(self);
            draft.fill_in();
            draft.bases.contains_key(N_R)
        }
    }
}

impl Draft<'_> {
    /// After a fault in the star or the lines, most of the keys that follow them are unknown.
    fn fill_in(&mut self) {
        self.leave_out_unset_riding_keys();
        let outcome =
            (!self.refused.iter().any(is_of_star_or_lines)).then(|| self.follow_in_turn());
        let is_complete = matches!(outcome, Some(Ok(())));
        if let Some(Err(conflict)) = outcome {
            self.report(conflict);
        }
        if !is_complete {
            self.follow_valid_keys();
        }
    }

    /// A default that depends on one valid key can be computed even if other keys were refused.
    fn follow_valid_keys(&mut self) {
        self.refused.extend(self.keys_left_to_targets());
        for follower in followers::all() {
            if self.origins.contains_key(follower.key) || !(follower.applies)(&self.config) {
                continue;
            }
            let is_valid = matches!(follower.basis, Basis::Key(key) if !self.refused.contains(key));
            if !is_valid || self.follow(follower).is_err() {
                self.refused.insert(follower.key);
            }
        }
    }

    fn follow_in_turn(&mut self) -> Result<(), Conflict> {
        let is_given = |key: &str| self.origins.contains_key(key);
        for (key, formula) in catalogue::complete(&mut self.config.star, is_given)? {
            self.accept(key, Basis::Formula(formula))?;
        }
        OF_THE_STAR.iter().try_for_each(|follower| self.follow(follower))?;
        self.aim_at_targets()?;
        BEFORE_THE_GRID.iter().try_for_each(|follower| self.follow(follower))?;
        self.lay_out_the_grid()?;
        AFTER_THE_GRID.iter().try_for_each(|follower| self.follow(follower))
    }

    fn follow(&mut self, follower: &Follower) -> Result<(), Conflict> {
        let is_known =
            self.origins.contains_key(follower.key) || self.bases.contains_key(follower.key);
        if is_known || !(follower.applies)(&self.config) {
            return Ok(());
        }
        (follower.set)(&mut self.config);
        self.accept(follower.key, follower.basis)
    }

    /// Records that a key was derived from other keys, and checks its range. The value must be one that
    /// a user could have given, because the stored configuration has to load again.
    pub fn accept(&mut self, name: &'static str, basis: Basis) -> Result<(), Conflict> {
        self.bases.insert(name, basis);
        let key = key_named(name).expect("only keys follow others");
        let out_of_range = || {
            let fault = (key.slot)(&mut self.config.clone()).check().err()?.concat();
            let message = format!("{name}, which follows from {basis}, {fault}; check those");
            Some(Conflict { keys: &[], message })
        };
        let Some(conflict) = impossible_star(&self.config, name).or_else(out_of_range) else {
            return Ok(());
        };
        self.refused.insert(name);
        Err(conflict)
    }

    /// Works out the radial grid. `n_r` and `outer_rstar` both set its extent, so an override of either
    /// replaces the other.
    fn lay_out_the_grid(&mut self) -> Result<(), Conflict> {
        let Config { star, grid, .. } = &mut self.config;
        if grid.cells_per_scale_height > 0.0 {
            grid.base_cell_rstar = star.scale_height_rstar() / grid.cells_per_scale_height;
        }
        let (of_rows, of_outer) = (self.origins.get(N_R), self.origins.get(OUTER));
        let overrides =
            |one: Option<&Origin>, other| one.is_some_and(Origin::is_override) && one > other;
        if of_rows.is_some() && of_outer.is_none() || overrides(of_rows, of_outer) {
            grid.outer_rstar = 0.0;
            self.bases.remove(OUTER);
        }
        if grid.outer_rstar == 0.0 || self.refused.iter().any(|key| table_of(key) == "grid") {
            return Ok(());
        }
        if grid.outer_rstar <= 1.0 {
            let message =
                format!("{OUTER} is measured from the star's centre, so it must be above 1");
            return Err(Conflict { keys: &[OUTER], message });
        }
        let rows = grid.rows_to(grid.outer_rstar) as usize;
        // If the file's `n_r` matches its `outer_rstar`, as in a stored file, then an override of any
        // other key may change the number of rows.
        let may_move = overrides(of_outer, of_rows)
            || self.request.file_agrees_on_rows && !of_rows.is_some_and(Origin::is_override);
        if of_rows.is_some() && !may_move && rows != grid.n_r {
            let (outer, n_r) = (grid.outer_rstar, grid.n_r);
            let message =
                format!("{OUTER} = {outer} takes {rows} rows, but {N_R} is {n_r}; leave one out");
            return Err(Conflict { keys: &[N_R, OUTER], message });
        }
        grid.n_r = rows;
        self.origins.remove(N_R);
        self.accept(N_R, Basis::Formula("grid.outer_rstar and the size of the cells"))
    }
}
