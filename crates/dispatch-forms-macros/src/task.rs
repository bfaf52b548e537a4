//! Work that needs the definitions of other traits.
//!
//! A job that lacks a definition stops. It becomes a call to that trait's carrier, which adds the
//! definition and calls `resume!`, and the job starts again with one more answer.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Error, Ident, ItemTrait, LitInt, LitStr, Path, braced,
    parse::{Parse, ParseStream},
    parse_quote, parse2,
};

use crate::{enums, erased, forward, names, pointers, product, runtime, standard, types};

#[derive(Clone, Copy)]
pub(crate) enum Job {
    Pointers,
    Product,
    Wrapper,
    /// The rest of a wrapper whose `struct` is written already.
    WrapperImpls,
    Enum,
    Forward,
}

/// An attribute's own input, and what it has learnt so far.
#[derive(Clone)]
pub(crate) struct Task {
    job: Job,
    pub(crate) options: TokenStream,
    pub(crate) item: TokenStream,
    /// For each path that was asked about, its definition or nothing.
    answers: Vec<(String, TokenStream)>,
}

/// Why a job gave no code.
pub(crate) enum Stop {
    Ask(Question),
    Error(Error),
}

pub(crate) enum Question {
    /// Asked inside a block, so the answer may be that there is no definition.
    InScope(Path),
    /// The same, of the enclosing module alone.
    InModule(Ident),
    /// Asked where the task stands, so that its items can be named. No definition is an error,
    /// which mentions the alias.
    Here { path: Path, alias: Option<Ident> },
}

pub(crate) type Outcome<T> = Result<T, Stop>;

/// Hands an error to the caller, and lets a question pass.
pub(crate) fn unless_refused<T>(outcome: Outcome<T>) -> Outcome<syn::Result<T>> {
    match outcome {
        Err(Stop::Error(reason)) => Ok(Err(reason)),
        other => other.map(Ok),
    }
}

impl Task {
    pub(crate) fn new(job: Job, options: impl ToTokens, item: impl ToTokens) -> Self {
        let (options, item) = (options.into_token_stream(), item.into_token_stream());
        Self { job, options, item, answers: Vec::new() }
    }

    /// Another job with the same input and answers.
    pub(crate) fn followed_by(&self, job: Job) -> Self {
        Self { job, ..self.clone() }
    }

    pub(crate) fn run(self) -> TokenStream {
        let outcome = match self.job {
            Job::Pointers => pointers::implement(&self).map(names::in_block),
            Job::Product => product::implement(&self).map(names::in_block),
            Job::Wrapper => erased::declare(&self),
            Job::WrapperImpls => erased::complete(&self).map(names::in_block),
            Job::Enum => enums::implement(&self).map(names::in_block),
            Job::Forward => forward::implement(&self).map(names::in_block),
        };
        match outcome {
            Ok(code) => code,
            Err(Stop::Ask(question)) => self.ask(&question),
            Err(Stop::Error(error)) => error.into_compile_error(),
        }
    }

    /// The definition of the trait at `path`: its own, or else that of std's trait of that name.
    pub(crate) fn find(&self, path: &Path) -> Outcome<Option<ItemTrait>> {
        let path = types::without_arguments(path);
        if !standard::is_rooted(&path) {
            // The compiler calls an import ambiguous if a name from a macro hides another, as a
            // trait with `#[forms]` may. A path through the module has no such trouble.
            if let Some(found) = self.find_in_module(&path)? {
                return Ok(Some(found));
            }
            if let Some(found) = self.answer(Question::InScope(path.clone()))? {
                return Ok(Some(found));
            }
        }
        self.find_standard(&path)
    }

    /// As [`find`](Self::find), for a path that another trait wrote, and that may not be in scope.
    pub(crate) fn find_if_near(&self, path: &Path) -> Outcome<Option<ItemTrait>> {
        match self.find_in_module(&types::without_arguments(path))? {
            None => self.find_standard(path),
            found => Ok(found),
        }
    }

    fn find_in_module(&self, path: &Path) -> Outcome<Option<ItemTrait>> {
        let Some(mut name) = path.get_ident().cloned() else { return Ok(None) };
        // With the user's span, the function of this name would be linted.
        name.set_span(Span::call_site());
        self.answer(Question::InModule(name))
    }

    pub(crate) fn find_standard(&self, path: &Path) -> Outcome<Option<ItemTrait>> {
        let Some(known) = standard::find(path) else { return Ok(None) };
        self.answer(Question::Here { path: known.carrier(), alias: None })
    }

    /// As [`find`](Self::find), for a trait that the job cannot do without.
    pub(crate) fn require(&self, path: &Path) -> Outcome<ItemTrait> {
        self.find(path)?.ok_or_else(|| {
            let name = &types::last(path).ident;
            let message = format!(
                "`{name}` has no forms: put `#[forms]` on it, or if it is not yours, repeat its \
                 methods under `#[forms(foreign = path::to::{name})]`"
            );
            Error::new_spanned(path, message).into()
        })
    }

    pub(crate) fn answer(&self, question: Question) -> Outcome<Option<ItemTrait>> {
        let key = question.key();
        match self.answers.iter().find(|(asked, _)| *asked == key) {
            Some((_, answer)) if answer.is_empty() => Ok(None),
            Some((_, answer)) => Ok(Some(parse2(answer.clone())?)),
            None => Err(Stop::Ask(question)),
        }
    }

    fn ask(&self, question: &Question) -> TokenStream {
        let (runtime, key) = (runtime(), question.key());
        let message = quote!([#runtime::resume] #self #key);
        let quiet = quote!(#[allow(unused_imports, deprecated, clippy::all, clippy::pedantic)]);
        let carrier = format_ident!("__carrier_{}", self.answers.len());
        let module = format_ident!("__module_{}", self.answers.len());
        let (helper, path) = match question {
            Question::Here { path, alias: None } => return quote!(#path! { #message }),
            Question::Here { path, alias: Some(alias) } => {
                return quote!(#quiet use #path as #alias; #alias! { #message });
            }
            Question::InScope(path) => (quote!(), path.clone()),
            // The function makes the import valid when the module has no such name.
            Question::InModule(name) => (
                quote!(#quiet mod #module { pub(super) use super::*; pub(super) fn #name() {} }),
                parse_quote!(#module::#name),
            ),
        };
        // The inner import hides the outer one only if it brings a macro. The call has a block of
        // its own, because an import waits for each macro call beside it.
        quote! {
            const _: () = {
                #helper
                #quiet use #runtime::unknown as #carrier;
                const _: () = {
                    #quiet use #path as #carrier;
                    const _: () = { #carrier! { #message } };
                };
            };
        }
    }
}

impl Question {
    fn key(&self) -> String {
        match self {
            Self::InScope(path) | Self::Here { path, .. } => names::spell(path),
            Self::InModule(name) => format!("module {name}"),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl ToTokens for Task {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { job, options, item, answers } = self;
        let job = *job as usize;
        let answers = answers.iter().map(|(key, answer)| quote!(#key { #answer }));
        tokens.extend(quote!(#job { #options } { #item } #(#answers)*));
    }
}

impl Parse for Task {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        use Job::{Enum, Forward, Pointers, Product, Wrapper, WrapperImpls};

        fn group(input: ParseStream<'_>) -> syn::Result<TokenStream> {
            let content;
            braced!(content in input);
            content.parse()
        }

        let index: usize = input.parse::<LitInt>()?.base10_parse()?;
        let jobs = [Pointers, Product, Wrapper, WrapperImpls, Enum, Forward];
        let job = jobs.into_iter().find(|&job| job as usize == index);
        let job = job.ok_or_else(|| input.error("there is no such job"))?;
        let mut task = Self::new(job, group(input)?, group(input)?);
        while !input.is_empty() {
            task.answers.push((input.parse::<LitStr>()?.value(), group(input)?));
        }
        Ok(task)
    }
}
