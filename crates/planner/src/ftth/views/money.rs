//! The tables of money: the bills of the areas and the phases, and the business case.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{ColumnKind, Layer, Shape, Value};
use spanwright_network::fibre::Network;

use crate::business::{CashFlow, Outlay};
use crate::design::{Bill, Stage};
use crate::ftth::rollout::{Account, Phasing, Rollout};
use crate::settings::Business;

/// What an investor judges a design by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct BusinessFigures {
    /// The net present value.
    pub npv: f64,
    /// The internal rate of return, if exactly one rate makes the NPV zero.
    pub irr_percent: Option<f64>,
    /// When the undiscounted cash stops being negative, if it does within the years.
    pub payback_years: Option<f64>,
    /// The further grant in year 0 that would bring the NPV up to zero.
    pub grant_needed: f64,
    /// The years of service that count.
    pub years: u32,
    /// The rate of the NPV.
    pub discount_percent: f64,
    /// The cabinet areas whose own NPV is negative.
    pub areas_not_paying: usize,
    /// Whether the design is for the highest NPV.
    pub maximised: bool,
}

/// One step of building.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PhaseFigures {
    /// The homes that it passes.
    pub homes: u64,
    /// Its part of the bill.
    pub cost: f64,
}

pub(super) struct MoneyView<'a> {
    pub(super) business: &'a Business,
    pub(super) rollout: &'a Rollout,
    pub(super) network: &'a Network,
    pub(super) bill: &'a Bill,
    pub(super) homes: u64,
}

const COSTS: [(&str, ColumnKind); 5] =
    [("homes", Integer), ("cost", Real), ("passing", Real), ("connecting", Real), ("cost_per_home", Real)];
const RETURNS: [(&str, ColumnKind); 4] =
    [("npv", Real), ("irr_percent", Real), ("payback_years", Real), ("grant_needed", Real)];
const AREA: [(&str, ColumnKind); 2] = [("cabinet", Integer), ("label", Text)];
const FLOWS: [&str; 9] =
    ["subscribers", "revenue", "grant", "passing", "connecting", "operating", "net", "cumulative", "discounted"];

impl MoneyView<'_> {
    pub(super) fn figures(&self) -> Option<BusinessFigures> {
        let flow = self.whole()?;
        let of_areas = self.rollout.accounts.iter().filter_map(|account| self.business.cash_flow(account.outlay));
        Some(BusinessFigures {
            npv: flow.npv(),
            irr_percent: flow.irr_percent(),
            payback_years: flow.payback_years(),
            grant_needed: grant_needed(&flow),
            years: self.business.years,
            discount_percent: self.business.discount_percent,
            areas_not_paying: of_areas.filter(|flow| flow.npv() < 0.0).count(),
            maximised: self.business.maximise_npv,
        })
    }

    pub(super) fn phases(&self) -> Vec<PhaseFigures> {
        let phases = self.rollout.phasing.iter().flat_map(|phasing| phasing.homes.iter().zip(&phasing.bills));
        phases.map(|(&homes, bill)| PhaseFigures { homes, cost: bill.total() }).collect()
    }

    pub(super) fn tables(&self) -> Vec<Layer> {
        let mut tables = Vec::new();
        if let Some(flow) = self.whole() {
            tables.push(cash_flows("cash_flow", &[], [(Vec::new(), flow)].into_iter()));
        }
        if !self.rollout.accounts.is_empty() {
            let ids = self.network.equipment_ids();
            let area = |account: &Account| {
                vec![ids[account.cabinet].into(), self.network.equipment[account.cabinet].label.as_str().into()]
            };
            let accounts = || self.rollout.accounts.iter().map(|account| (area(account), account));
            let shared = (vec![Value::Null, "Shared".into()], &self.rollout.shared);
            let own = accounts().map(|(area, account)| (area, &account.own));
            tables.extend([self.areas(area), bills(("area_bom", self.bill), &AREA, own.chain([shared]))]);
            let flows = accounts().filter_map(|(area, account)| Some((area, self.business.cash_flow(account.outlay)?)));
            tables.extend(self.business.monthly_revenue.map(|_| cash_flows("area_cash_flow", &AREA, flows)));
        }
        if let Some(phasing) = &self.rollout.phasing {
            let numbered = (1_u32..).zip(&phasing.bills).map(|(phase, bill)| (vec![phase.into()], bill));
            tables
                .extend([self.phase_table(phasing), bills(("phase_bom", self.bill), &[("phase", Integer)], numbered)]);
        }
        tables
    }

    fn outlay(&self, bill: &Bill, homes: u64) -> Outlay {
        let [passing, connecting] = [Stage::Passing, Stage::Connecting].map(|stage| bill.total_of(stage));
        let share = if homes == self.homes { 1.0 } else { homes as f64 / self.homes as f64 };
        Outlay { homes: homes as f64, passing, connecting, grant: share * self.business.grant }
    }

    fn whole(&self) -> Option<CashFlow> {
        self.business.cash_flow(self.outlay(self.bill, self.homes))
    }

    fn areas(&self, area: impl Fn(&Account) -> Vec<Value>) -> Layer {
        let phases = self.rollout.phasing.as_ref().map(|phasing| phasing.of_areas(self.network));
        let keys: Vec<_> = AREA.into_iter().chain(phases.as_ref().map(|_| ("phase", Integer))).collect();
        let rows = self.rollout.accounts.iter().map(|account| {
            let phase = phases.as_ref().map(|phases| phases[account.cabinet].into());
            (area(account).into_iter().chain(phase).collect(), account.outlay)
        });
        self.returns("areas", &keys, rows)
    }

    fn phase_table(&self, phasing: &Phasing) -> Layer {
        let rows = (1_u32..).zip(phasing.bills.iter().zip(&phasing.homes));
        let rows = rows.map(|(phase, (bill, &homes))| (vec![phase.into()], self.outlay(bill, homes)));
        self.returns("phases", &[("phase", Integer)], rows)
    }

    /// The costs of each outlay and, with a business case, what it returns.
    fn returns(
        &self,
        name: &str,
        keys: &[(&str, ColumnKind)],
        rows: impl Iterator<Item = (Vec<Value>, Outlay)>,
    ) -> Layer {
        let returns = if self.business.monthly_revenue.is_some() { &RETURNS[..] } else { &[] };
        let mut layer = Layer::new(name, Shape::Table, None, &[keys, &COSTS, returns].concat());
        for (mut values, outlay) in rows {
            let cost = outlay.passing + outlay.connecting;
            values.push((outlay.homes as u64).into());
            values.extend([cost, outlay.passing, outlay.connecting, cost / outlay.homes].map(Value::from));
            if let Some(flow) = self.business.cash_flow(outlay) {
                let measures = [Some(flow.npv()), flow.irr_percent(), flow.payback_years(), Some(grant_needed(&flow))];
                values.extend(measures.map(Value::from));
            }
            layer.push(None, values);
        }
        layer
    }
}

fn grant_needed(flow: &CashFlow) -> f64 {
    (-flow.npv()).max(0.0) + 0.0
}

fn bills<'a>(
    (name, whole): (&str, &Bill),
    keys: &[(&str, ColumnKind)],
    bills: impl Iterator<Item = (Vec<Value>, &'a Bill)>,
) -> Layer {
    let mut layer = Layer::new(name, Shape::Table, None, &[keys, whole.columns()].concat());
    for (key, bill) in bills {
        bill.values(whole.columns().len()).for_each(|values| layer.push(None, [key.clone(), values].concat()));
    }
    layer
}

fn cash_flows(name: &str, keys: &[(&str, ColumnKind)], flows: impl Iterator<Item = (Vec<Value>, CashFlow)>) -> Layer {
    let columns = [keys, &[("year", Integer)], &FLOWS.map(|name| (name, Real))].concat();
    let mut layer = Layer::new(name, Shape::Table, None, &columns);
    for (key, flow) in flows {
        let mut sum = 0.0;
        for (number, year) in (0..).zip(&flow.years) {
            sum += year.net();
            let parts = [year.subscribers, year.revenue, year.grant, year.passing, year.connecting, year.operating];
            let sums = [year.net(), sum, year.net() / (1.0 + flow.discount).powi(number)];
            // Adding zero turns -0.0 into 0.0.
            let amounts = parts.into_iter().chain(sums).map(|amount| Value::from(amount + 0.0));
            layer.push(None, key.iter().cloned().chain([number.into()]).chain(amounts).collect());
        }
    }
    layer
}
