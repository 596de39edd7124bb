//! Cash flows, and what an investor judges them by. Building is paid in year 0, and each year's money at its end.

use crate::settings::Business;

/// The rates, a year, between which a rate of return is sought.
const RATES: [f64; 2] = [-0.99, 100.0];
const RATE_STEPS: i32 = 400;

/// What is built, and what is granted for it as a lump.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outlay {
    pub(crate) homes: f64,
    pub(crate) passing: f64,
    /// Of the drops of all homes.
    pub(crate) connecting: f64,
    pub(crate) grant: f64,
}

/// What comes in is positive, and what goes out negative.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Year {
    pub(crate) subscribers: f64,
    pub(crate) revenue: f64,
    pub(crate) grant: f64,
    pub(crate) passing: f64,
    pub(crate) connecting: f64,
    pub(crate) operating: f64,
}

impl Year {
    pub(crate) fn net(&self) -> f64 {
        self.revenue + self.grant + self.passing + self.connecting + self.operating
    }
}

pub(crate) struct CashFlow {
    /// From year 0.
    pub(crate) years: Vec<Year>,
    pub(crate) discount: f64,
}

/// The NPV is `home` for each home passed, less `passing` and `connecting` times those two costs, plus the lump grant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PresentValues {
    pub(crate) home: f64,
    pub(crate) passing: f64,
    pub(crate) connecting: f64,
}

impl Business {
    /// `None` unless there is a business case.
    pub(crate) fn cash_flow(&self, outlay: Outlay) -> Option<CashFlow> {
        let monthly_revenue = self.monthly_revenue?;
        let at_once = if self.drops_up_front { outlay.connecting } else { 0.0 };
        let grant = outlay.grant + self.grant_per_home * outlay.homes;
        let mut years = vec![Year { grant, passing: -outlay.passing, connecting: -at_once, ..Year::default() }];
        let (mut shares, mut share, mut connected) = (self.take_up_percent.iter(), 0.0, 0.0);
        for _ in 0..self.years {
            share = shares.next().map_or(share, |percent| percent / 100.0);
            // A home that leaves and comes back is connected once.
            let new = f64::max(share - connected, 0.0);
            connected += new;
            let subscribers = share * outlay.homes;
            years.push(Year {
                subscribers,
                revenue: 12.0 * monthly_revenue * subscribers,
                connecting: -new * (outlay.connecting - at_once + self.connection_cost * outlay.homes),
                operating: -(12.0 * self.monthly_cost * subscribers + self.upkeep_percent / 100.0 * outlay.passing),
                ..Year::default()
            });
        }
        Some(CashFlow { years, discount: self.discount_percent / 100.0 })
    }

    /// `None` unless the design is for the highest NPV.
    pub(crate) fn goal(&self) -> Option<PresentValues> {
        let npv = |outlay: Outlay| Some(self.cash_flow(outlay).filter(|_| self.maximise_npv)?.npv());
        Some(PresentValues {
            home: npv(Outlay { homes: 1.0, ..Outlay::default() })?,
            passing: -npv(Outlay { passing: 1.0, ..Outlay::default() })?,
            connecting: -npv(Outlay { connecting: 1.0, ..Outlay::default() })?,
        })
    }
}

impl CashFlow {
    pub(crate) fn npv(&self) -> f64 {
        self.value_at(self.discount)
    }

    fn value_at(&self, rate: f64) -> f64 {
        self.years.iter().rev().fold(0.0, |later, year| year.net() + later / (1.0 + rate))
    }

    /// The rate at which the NPV falls through zero; `None` unless there is exactly one at which it is zero.
    pub(crate) fn irr_percent(&self) -> Option<f64> {
        let [first, last] = RATES.map(|rate| 1.0 + rate);
        let rate = |step: i32| first * (last / first).powf(f64::from(step) / f64::from(RATE_STEPS)) - 1.0;
        let pays: Vec<bool> = (0..=RATE_STEPS).map(|step| self.value_at(rate(step)) > 0.0).collect();
        let mut turns = (0..RATE_STEPS).filter(|&step| pays[step as usize] != pays[step as usize + 1]);
        let step = turns.next().filter(|_| pays[0] && turns.next().is_none())?;
        let (mut low, mut high) = (rate(step), rate(step + 1));
        for _ in 0..50 {
            let middle = f64::midpoint(low, high);
            *(if self.value_at(middle) > 0.0 { &mut low } else { &mut high }) = middle;
        }
        Some(100.0 * low)
    }

    /// When the undiscounted sum stops being negative for good, with each year's money spread over that year.
    pub(crate) fn payback_years(&self) -> Option<f64> {
        let (mut sum, mut payback) = (0.0, Some(0.0));
        for (year, net) in (0..).zip(self.years.iter().map(Year::net)) {
            if sum + net < 0.0 {
                payback = None;
            } else if sum < 0.0 {
                payback = Some(f64::from(year - 1) - sum / net);
            }
            sum += net;
        }
        payback
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flow(nets: &[f64]) -> CashFlow {
        CashFlow { years: nets.iter().map(|&revenue| Year { revenue, ..Year::default() }).collect(), discount: 0.1 }
    }

    fn assert_near(found: Option<f64>, expected: f64) {
        assert!(found.is_some_and(|found| (found - expected).abs() < 1e-6), "{found:?} is not {expected}");
    }

    #[test]
    fn the_measures_of_flows_worked_by_hand() {
        // 60 / 1.2 + 72 / 1.44 = 100.
        let good = flow(&[-100.0, 60.0, 72.0]);
        assert_near(Some(good.npv()), -100.0 + 60.0 / 1.1 + 72.0 / 1.21);
        assert_near(good.irr_percent(), 20.0);
        assert_near(good.payback_years(), 1.0 + 40.0 / 72.0);
        let poor = flow(&[-100.0, 0.0, 81.0]);
        assert_near(poor.irr_percent(), -10.0);
        assert_eq!(poor.payback_years(), None);
    }

    #[test]
    fn some_flows_have_no_single_rate_of_return() {
        // The third is zero at both 10% and 20%, and the fourth is a loan.
        for nets in [&[-100.0, -5.0][..], &[0.0, 5.0], &[-100.0, 230.0, -132.0], &[100.0, -110.0], &[0.0, 0.0]] {
            assert_eq!(flow(nets).irr_percent(), None, "{nets:?}");
        }
    }

    #[test]
    fn payback_is_when_the_sum_stays_above_zero() {
        assert_near(flow(&[-10.0, 20.0, -30.0, 40.0]).payback_years(), 2.5);
        assert_near(flow(&[5.0, 1.0]).payback_years(), 0.0);
    }
}
