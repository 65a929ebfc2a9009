//! The Prometheus figures of calls, and of the load that they make.

use std::{collections::HashMap, sync::OnceLock, time::Duration};

use metrics::{Counter, Gauge, Histogram, Unit, counter, gauge, histogram};
use metrics_exporter_prometheus::{Matcher, PrometheusBuilder, PrometheusHandle};
use nearish_index::{Database, figures::QUERY_CANDIDATES};
use prost::Message;
use prost_types::FileDescriptorSet;
use tonic::Code;

use crate::{
    admission::{Admission, Limit},
    routes::DESCRIPTOR_SETS,
    workers::{Lane, Workers},
};

const CALLS: &str = "nearish_grpc_calls_total";
const OPEN_CALLS: &str = "nearish_grpc_open_calls";
const CALL_SECONDS: &str = "nearish_grpc_call_duration_seconds";
const SHED: &str = "nearish_shed_total";
const PANICS: &str = "nearish_panics_total";
const REQUEST_BYTES: &str = "nearish_request_bytes";
const CONNECTIONS: &str = "nearish_connections";
const QUEUED_JOBS: &str = "nearish_queued_jobs";
const RUNNING_JOBS: &str = "nearish_running_jobs";
const READY: &str = "nearish_ready";
const IN_TOUCH: &str = "nearish_cluster_in_touch";
const LAG: &str = "nearish_cluster_lag_entries";

/// From a quick search to a long load.
const BUCKET_SECONDS: [f64; 16] =
    [25e-6, 50e-6, 1e-4, 25e-5, 5e-4, 1e-3, 25e-4, 5e-3, 0.01, 0.025, 0.1, 0.25, 1.0, 5.0, 30.0, 300.0];

/// The recorder keeps every sample until its upkeep sorts them into buckets.
const UPKEEP_INTERVAL: Duration = Duration::from_secs(5);

/// The process's recorder, and the figures of each method.
pub(crate) struct Telemetry {
    prometheus: PrometheusHandle,
    /// By path. The paths come from the descriptors, so a caller cannot make up new labels.
    methods: HashMap<String, MethodFigures>,
    other: MethodFigures,
}

impl Telemetry {
    /// The `metrics` crate has one recorder for the process, so servers in one process share their figures.
    pub(crate) fn global() -> &'static Self {
        static GLOBAL: OnceLock<Telemetry> = OnceLock::new();
        GLOBAL.get_or_init(Self::install)
    }

    fn install() -> Self {
        let powers_of_four = Vec::from_iter((0..=12).map(|power| 4_f64.powi(power)));
        let recorder = (PrometheusBuilder::new().set_buckets(&BUCKET_SECONDS))
            .and_then(|builder| builder.set_buckets_for_metric(Matcher::Full(QUERY_CANDIDATES.into()), &powers_of_four))
            .expect("there are buckets")
            .build_recorder();
        let prometheus = recorder.handle();
        if metrics::set_global_recorder(recorder).is_err() {
            tracing::warn!("this process already has a metrics recorder, so the figures go there and not to /metrics");
        }
        metrics::describe_counter!(CALLS, "Calls that ended, by method and status code.");
        metrics::describe_gauge!(OPEN_CALLS, "Calls in flight, by method.");
        metrics::describe_histogram!(CALL_SECONDS, Unit::Seconds, "Time from a call's start to the end of its reply.");
        metrics::describe_counter!(SHED, "Refusals for overload, by the limit that was reached.");
        metrics::describe_counter!(PANICS, "Panics, each of which failed one call.");
        metrics::describe_gauge!(REQUEST_BYTES, Unit::Bytes, "What the calls in flight have sent.");
        metrics::describe_gauge!(CONNECTIONS, "Open connections.");
        metrics::describe_gauge!(QUEUED_JOBS, "Jobs that wait for a thread, by lane.");
        metrics::describe_gauge!(RUNNING_JOBS, "Jobs that have a thread.");
        metrics::describe_gauge!(READY, "1 once the collections are opened, until the server stops.");
        metrics::describe_gauge!(IN_TOUCH, "1 while the node can read its cluster's catalogue from NATS.");
        metrics::describe_gauge!(LAG, "Entries of its log that the node's slowest replica has yet to apply.");
        // A rate needs its series to start at zero.
        Limit::ALL.into_iter().for_each(|limit| shed(limit).increment(0));
        counter!(PANICS).increment(0);

        let mut methods = HashMap::new();
        for set in DESCRIPTOR_SETS {
            for file in FileDescriptorSet::decode(set).expect("the built-in descriptors are valid").file {
                for service in &file.service {
                    for method in &service.method {
                        let name = format!("{}.{}/{}", file.package(), service.name(), method.name());
                        methods.insert(format!("/{name}"), MethodFigures::new(name, !method.server_streaming()));
                    }
                }
            }
        }
        Self { prometheus, methods, other: MethodFigures::new("other".to_owned(), false) }
    }

    pub(crate) fn start_call(&self, path: &str) -> &MethodFigures {
        let figures = self.methods.get(path).unwrap_or(&self.other);
        figures.open.increment(1);
        figures
    }

    /// All figures, in Prometheus's text format.
    pub(crate) fn render(
        &self,
        database: &Database,
        admission: &Admission,
        workers: &Workers,
        is_ready: bool,
    ) -> String {
        database.report_figures();
        gauge!(REQUEST_BYTES).set(admission.request_bytes() as f64);
        gauge!(CONNECTIONS).set(admission.connections() as f64);
        gauge!(QUEUED_JOBS, "lane" => "quick").set(workers.waiting(Lane::Quick) as f64);
        gauge!(QUEUED_JOBS, "lane" => "bulk").set(workers.waiting(Lane::Bulk) as f64);
        gauge!(RUNNING_JOBS).set(workers.running() as f64);
        gauge!(READY).set(u8::from(is_ready));
        self.prometheus.render()
    }

    pub(crate) async fn keep_up_forever(&self) {
        loop {
            tokio::time::sleep(UPKEEP_INTERVAL).await;
            self.prometheus.run_upkeep();
        }
    }
}

/// One method's figures, looked up once so that a call that succeeds allocates nothing to be counted.
pub(crate) struct MethodFigures {
    pub(crate) name: String,
    pub(crate) has_one_reply: bool,
    open: Gauge,
    succeeded: Counter,
    seconds: Histogram,
}

impl MethodFigures {
    fn new(name: String, has_one_reply: bool) -> Self {
        Self {
            open: gauge!(OPEN_CALLS, "method" => name.clone()),
            succeeded: calls(&name, Code::Ok),
            seconds: histogram!(CALL_SECONDS, "method" => name.clone()),
            name,
            has_one_reply,
        }
    }

    pub(crate) fn end_call(&self, code: Code, duration: Duration) {
        self.open.decrement(1);
        self.seconds.record(duration);
        match code {
            Code::Ok => self.succeeded.increment(1),
            failure => calls(&self.name, failure).increment(1),
        }
    }
}

/// Like `OK` or `NotFound`.
pub(crate) fn code_label(code: Code) -> String {
    if code == Code::Ok { "OK".to_owned() } else { format!("{code:?}") }
}

pub(crate) fn count_panic() {
    counter!(PANICS).increment(1);
}

pub(crate) fn report_cluster(is_in_touch: bool, lag: u64) {
    gauge!(IN_TOUCH).set(u8::from(is_in_touch));
    gauge!(LAG).set(lag as f64);
}

pub(crate) fn shed(limit: Limit) -> Counter {
    counter!(SHED, "limit" => limit.label())
}

fn calls(method: &str, code: Code) -> Counter {
    counter!(CALLS, "method" => method.to_owned(), "code" => code_label(code))
}
