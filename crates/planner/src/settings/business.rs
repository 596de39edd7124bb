use super::Settings;
use crate::{Error, Result};

group! {
    /// The business case.
    Business {
        /// What one subscriber pays. Setting it gives the business case.
        #[schemars(title = "Revenue a month", range(min = 0), extend("x-unit" = "per subscriber"))]
        monthly_revenue: Option<f64> = None,
        /// The share of the homes passed that subscribe, in year 1, year 2 and so on. The last holds from then on.
        #[schemars(title = "Take-up", extend("x-unit" = "%", "items" = { "type": "number", "minimum": 0, "maximum": 100 }))]
        take_up_percent: Vec<f64> = vec![20.0, 30.0, 35.0, 40.0],
        /// Connecting a new subscriber, on top of the drop in the bill: the visit, and the equipment in the home.
        #[schemars(title = "Connection", range(min = 0), extend("x-unit" = "per subscriber"))]
        connection_cost: f64 = 200.0,
        /// Build every drop in year 0. Otherwise the drops are paid for as homes subscribe.
        #[schemars(title = "All drops at once")]
        drops_up_front: bool = false,
        /// Serving one subscriber.
        #[schemars(title = "Operating cost a month", range(min = 0), extend("x-unit" = "per subscriber"))]
        monthly_cost: f64 = 10.0,
        /// Maintenance each year, as a share of the cost of passing the homes.
        #[schemars(title = "Upkeep", range(min = 0, max = 100), extend("x-unit" = "%"))]
        upkeep_percent: f64 = 1.0,
        /// A grant in year 0. The areas share it by their homes.
        #[schemars(title = "Grant", range(min = 0), extend("x-unit" = "in total"))]
        grant: f64 = 0.0,
        /// A grant in year 0 for each home passed.
        #[schemars(title = "Grant for a home", range(min = 0), extend("x-unit" = "per home"))]
        grant_per_home: f64 = 0.0,
        /// The yearly rate at which later money counts for less.
        #[schemars(title = "Discount rate", range(min = 0, max = 100), extend("x-unit" = "%"))]
        discount_percent: f64 = 10.0,
        /// The years of service that count. Nothing is worth anything after them.
        #[schemars(title = "Horizon", range(min = 1, max = 100), extend("x-unit" = "years"))]
        years: u32 = 20,
        /// Design for the highest net present value, and leave out the homes that lower it.
        #[schemars(title = "Design for the highest NPV")]
        maximise_npv: bool = false,
    }
}

group! {
    /// Building in steps.
    Phases {
        /// Build in this many phases of about equal cost.
        #[schemars(title = "Number of phases", range(min = 1, max = 1000), extend("x-unit" = "phases"))]
        count: Option<u32> = None,
        /// Build in phases that each cost at most this much.
        #[schemars(title = "Budget of a phase", range(min = 1), extend("x-unit" = "per phase"))]
        budget: Option<f64> = None,
    }
}

impl Settings {
    pub(super) fn validate_business(&self) -> Result<()> {
        if self.phases.count.is_some() && self.phases.budget.is_some() {
            return Err(Error::setting("phases.budget", "`phases.count` is set as well. Keep one of the two."));
        }
        if self.business.take_up_percent.is_empty() {
            return Err(Error::setting(
                "business.take_up_percent",
                "it is empty. Give at least one share, such as 40.",
            ));
        }
        if !self.business.maximise_npv {
            return Ok(());
        }
        if self.business.monthly_revenue.is_none() {
            return Err(Error::setting(
                "business.maximise_npv",
                "it needs `business.monthly_revenue`. Set that first.",
            ));
        }
        let rivals = [
            ("revenue.per_home", self.revenue.per_home.is_some()),
            ("revenue.per_business", self.revenue.per_business.is_some()),
            ("columns.revenue", self.columns.revenue.is_some()),
            ("target.coverage_percent", self.target.coverage_percent.is_some()),
            ("target.budget", self.target.budget.is_some()),
            ("target.curve", self.target.curve),
        ];
        rivals.into_iter().find(|rival| rival.1).map_or(Ok(()), |(key, _)| {
            let message = format!("`{key}` chooses the homes to serve as well. Keep one of the two.");
            Err(Error::setting("business.maximise_npv", message))
        })
    }
}
