mod framing;
mod outline;
mod requests;
mod settings;
mod text;
mod uri;
