mod framing;
mod requests;
mod settings;
mod text;
mod uri;
