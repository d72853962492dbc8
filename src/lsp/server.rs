//! The handlers. Each takes its snapshot or applies its edit before its first `await`.

use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::session::{OpenDocument, Session};
use super::snapshot::Snapshot;
use super::support::Support;
use super::text::Text;
use super::{
    actions, background, capabilities, commands, configuration, features, params, settings,
    symbols, tokens, uri,
};
use crate::budget::Budget;
use crate::ide::{Home, Pass};

/// How long a request for hints waits, if the client can be told to ask again later.
const HINT_PATIENCE: Duration = Duration::from_millis(100);
/// What a client that cannot refresh waits beyond the typing budget. Some give up after ten
/// seconds.
const LAST_HINT_PATIENCE: Duration = Duration::from_secs(3);
const HOVER_BUDGET: Duration = Duration::from_secs(1);

pub struct Server {
    session: Arc<Session>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        let session = Session::new(client);
        Self { session }
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let Some(budget) = self.session.shared().shown.get(&params.token) {
            budget.cancel();
        }
    }

    /// Answers from the document's current text. One that is not open has nothing to show. The
    /// budget is cancelled with the request.
    async fn answer<T: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl FnOnce(&Snapshot, &Budget) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.session.snapshot(&document.uri) {
            Some(snapshot) => self.session.query(snapshot, work).await,
            None => Ok(None),
        }
    }

    async fn answer_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        work: impl FnOnce(&Snapshot, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let work = move |s: &Snapshot, _: &Budget| work(s, s.text.offset(at.position));
        self.answer(&at.text_document, work).await
    }
}

/// Older clients name one root, by URI or by path.
fn folders(initialize: &Value) -> Vec<Url> {
    let local = |value: &Value| {
        let url = Url::parse(value.as_str()?).ok()?;
        uri::path(&url).map(|_| url)
    };
    if let Some(folders) = initialize["workspaceFolders"].as_array() {
        return Vec::from_iter(folders.iter().filter_map(|folder| local(&folder["uri"])));
    }
    let by_path = || Url::from_file_path(initialize["rootPath"].as_str()?).ok();
    Vec::from_iter(local(&initialize["rootUri"]).or_else(by_path))
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let params = params::of_initialize(params);
        let support = Support::new(&params["capabilities"]);
        self.session.shared().support = support;
        self.session.shared().folders = folders(&params);
        configuration::apply(&self.session, &params["initializationOptions"]);
        background::start(&self.session);
        Ok(InitializeResult {
            capabilities: capabilities::for_client(&support),
            server_info: Some(ServerInfo {
                name: "wa".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::subscribe(&self.session);
        configuration::pull(&self.session).await;
    }

    async fn shutdown(&self) -> Result<()> {
        let open: Vec<Url> = self.session.shared().documents.keys().cloned().collect();
        open.iter().for_each(|uri| self.session.close(uri));
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if settings::are_in(&params.settings) {
            configuration::apply(&self.session, &params.settings);
        } else {
            configuration::pull(&self.session).await;
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let WorkspaceFoldersChangeEvent { added, removed } = params.event;
        let folders = &mut self.session.shared().folders;
        folders.retain(|uri| removed.iter().all(|folder| folder.uri != *uri));
        folders.extend(added.into_iter().map(|folder| folder.uri));
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        background::reload_imports(&self.session).await;
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem {
            uri, version, text, ..
        } = params.text_document;
        let session = &self.session;
        let support = session.shared().support;
        let text = Text::new(&text, support.unit);
        let outdated = Arc::new(Notify::new());
        let document = OpenDocument {
            current: Snapshot::new(uri.clone(), version, text, support, session.cache.clone()),
            save_pending: true,
            diagnostics_outdated: outdated.clone(),
        };
        session.shared().documents.insert(uri.clone(), document);
        outdated.notify_one();
        tokio::spawn(background::publish_diagnostics(
            session.clone(),
            uri,
            outdated,
        ));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.session.update(&uri, |document| {
            let mut text = document.current.text.clone();
            for change in &params.content_changes {
                text.apply(change);
            }
            document.current = document.current.next(version, text);
            // An untitled document cannot be saved, so each of its versions counts as saved.
            document.save_pending |= uri::home(&uri) == Home::Untitled;
        });
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let uri = &params.text_document.uri;
        self.session
            .update(uri, |document| document.save_pending = true);
        background::reload_imports(&self.session).await;
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.session.close(&uri);
        self.session
            .client
            .publish_diagnostics(uri, Vec::new(), None)
            .await;
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let Some(snapshot) = self.session.snapshot(&params.text_document.uri) else {
            return Ok(None);
        };
        let span = snapshot.text.span(params.range);
        let settings = self.session.settings();
        // A client that cannot refresh will not ask again, so it waits for the final hints.
        let (last, patience) = match snapshot.support.hint_refresh {
            true => (Pass::First, HINT_PATIENCE),
            false => (Pass::Save, settings.policy.typing_time + LAST_HINT_PATIENCE),
        };
        self.session
            .caught_up(&snapshot, span, last, patience)
            .await?;
        let hints = move |s: &Snapshot, _: &Budget| Some(features::hints(s, span, settings.hints));
        self.session.query(snapshot, hints).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(snapshot) = self.session.snapshot(&at.text_document.uri) else {
            return Ok(None);
        };
        let span = snapshot.text.span(Range::new(at.position, at.position));
        self.session
            .caught_up(&snapshot, span, Pass::First, HINT_PATIENCE)
            .await?;
        let hover = move |s: &Snapshot, budget: &_| features::hover(s, span.start(), budget);
        self.session
            .compute(snapshot, HOVER_BUDGET, None, hover)
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        actions::offer(&self.session, params).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        actions::resolve(&self.session, action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document, |s, _| Some(commands::lenses(s)))
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_at(params.text_document_position, features::completion)
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_at(params.text_document_position_params, features::definition)
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let declarations = params.context.include_declaration;
        let find = move |s: &Snapshot, offset| Some(features::references(s, offset, declarations));
        self.answer_at(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, features::highlights)
            .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(params, features::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename =
            move |s: &Snapshot, offset| Some(features::rename(s, offset, &params.new_name));
        self.answer_at(params.text_document_position, rename)
            .await?
            .transpose()
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document, |s, _| Some(symbols::in_document(s)))
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        symbols::in_workspace(&self.session, params.query)
            .await
            .map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document, |s, _| Some(features::folds(s)))
            .await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let select = move |s: &Snapshot, _: &Budget| {
            let positions = params.positions.into_iter();
            positions.map(|at| features::selection(s, at)).collect()
        };
        self.answer(&params.text_document, select).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document, tokens::all).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document, |s, _| features::format(s))
            .await
    }
}
