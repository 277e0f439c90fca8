//! Go to definition, references and rename.

use gen_lsp_types::{
    Definition, DefinitionParams, DefinitionResponse, Location, PrepareRenameParams, PrepareRenamePlaceholder,
    PrepareRenameResult, ReferenceParams, RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};

use super::document::Document;
use super::outline::{Family, Mention, Role, Subject};
use crate::pnet::name;
use crate::support::text::quote;

pub(super) fn mention_at<'a>(document: &'a Document, at: &TextDocumentPositionParams) -> Option<&'a Mention> {
    document.outline().mention_at(document.offset(at.position))
}

pub(super) fn definition(document: &Document, request: DefinitionParams) -> Option<DefinitionResponse> {
    let found = locations(document, &request.text_document_position_params, Mention::declares)?;
    Some(DefinitionResponse::Definition(Definition::LocationList(found)))
}

pub(super) fn references(document: &Document, request: ReferenceParams) -> Option<Vec<Location>> {
    locations(document, &request.text_document_position_params, |mention| {
        request.context.include_declaration || !mention.declares()
    })
}

fn locations(
    document: &Document,
    at: &TextDocumentPositionParams,
    is_wanted: impl Fn(&Mention) -> bool,
) -> Option<Vec<Location>> {
    let mentions = document.outline().mentions_of(&mention_at(document, at)?.subject);
    Some(mentions.filter(|mention| is_wanted(mention)).map(|mention| document.location(mention.token)).collect())
}

pub(super) fn prepare_rename(document: &Document, request: PrepareRenameParams) -> Option<PrepareRenameResult> {
    let token = mention_at(document, &request.text_document_position_params)?.token;
    let placeholder = name::stem(&name::value(&document.source[token])).to_owned();
    Some(PrepareRenameResult::PrepareRenamePlaceholder(PrepareRenamePlaceholder {
        range: document.range(token),
        placeholder,
    }))
}

pub(super) fn rename(document: &Document, request: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let Some(mention) = mention_at(document, &request.text_document_position_params) else { return Ok(None) };
    let outline = document.outline();
    if !outline.parses {
        return Err("mend the syntax errors first: a name inside one would be missed".into());
    }
    let new = name::value(request.new_name.trim());
    if new.is_empty() || name::stem(&new) != new {
        return Err("give a name, without indices".into());
    }
    if matches!(mention.subject, Subject::Constant(_)) && !name::is_identifier(&new) {
        return Err(format!("{} is not an identifier, which a constant needs", quote(&new)));
    }
    let renamed = |family: &Family| Family { stem: new.to_string(), ..*family };
    let is_rival = |other: &Mention| match (&mention.subject, &other.subject) {
        (Subject::Place(ours), Subject::Place(theirs))
        | (Subject::Transition(ours) | Subject::Label(ours), Subject::Transition(theirs) | Subject::Label(theirs)) => {
            renamed(ours) == *theirs
        }
        (Subject::Constant(_), Subject::Constant(_)) => document.source[other.token] == *new,
        _ => false,
    };
    if outline.mentions.iter().any(|other| other.declares() && other.subject != mention.subject && is_rival(other)) {
        return Err(format!("{} is already declared", quote(&new)));
    }
    let edits = outline.mentions_of(&mention.subject).map(|mention| {
        // A string may hold the indices too, as in `"fork[2]"`.
        let old = name::value(&document.source[mention.token]);
        let spell = if mention.role == Role::InClaim { name::spelling_in_claim } else { name::spelling };
        document.edit(mention.token, spell(&format!("{new}{}", &old[name::stem(&old).len()..])).into_owned())
    });
    Ok(Some(document.change(edits.collect())))
}
