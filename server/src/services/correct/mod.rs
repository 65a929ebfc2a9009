//! `CorrectionService`.

mod text;
mod train;
mod words;

use nearish_proto::v1::{
    CorrectRequest, CorrectResponse, CorrectTextRequest, CorrectTextResponse, ForgetTrainingRequest,
    ForgetTrainingResponse, TrainRequest, TrainResponse, correction_service_server::CorrectionService,
};
use tonic::{Request, Response, Streaming};

use self::{text::TextBatch, train::Material, words::WordBatch};
use super::{Reply, ReplyStream, Services};
use crate::{call::cancel_of, workers::Lane};

#[tonic::async_trait]
impl CorrectionService for Services {
    async fn train(&self, request: Request<Streaming<TrainRequest>>) -> Reply<TrainResponse> {
        let (cancel, database, correctors) = (cancel_of(&request), self.database.clone(), self.correctors.clone());
        let material = Material::read(request.into_inner()).await?;
        let job =
            self.workers.compute_in(Lane::Bulk, &cancel, move |cancel| material.train(&database, &correctors, cancel));
        Ok(Response::new(job.await?))
    }

    async fn forget_training(&self, request: Request<ForgetTrainingRequest>) -> Reply<ForgetTrainingResponse> {
        let correctors = self.correctors.clone();
        self.block(request, move |database, request, _| {
            Ok(ForgetTrainingResponse { forgotten: correctors.forget(&*database.collection(&request.collection)?)? })
        })
        .await
    }

    type CorrectStream = ReplyStream<CorrectResponse>;

    async fn correct(&self, request: Request<CorrectRequest>) -> Reply<Self::CorrectStream> {
        let (cancel, correctors) = (cancel_of(&request), self.correctors.clone());
        self.batched(request, move |database, request| {
            WordBatch::check(correctors.of(database.collection(&request.collection)?, &cancel)?, request)
        })
        .await
    }

    type CorrectTextStream = ReplyStream<CorrectTextResponse>;

    async fn correct_text(&self, request: Request<CorrectTextRequest>) -> Reply<Self::CorrectTextStream> {
        let (cancel, correctors) = (cancel_of(&request), self.correctors.clone());
        self.batched(request, move |database, request| {
            TextBatch::check(correctors.of(database.collection(&request.collection)?, &cancel)?, &request)
        })
        .await
    }
}
