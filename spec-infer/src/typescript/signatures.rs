//! The types of functions, methods and constructors.

use oxc_ast::ast::{
    FormalParameters, TSThisParameter, TSType, TSTypeAnnotation, TSTypeParameterDeclaration,
};

use super::checker::{Checker, Syntax};
use super::error::Result;
use super::references::bare_name;
use super::types::{Count, Element, Env, Object, Signature, SignatureKind, Type, TypeId};

/// The parts that all kinds of function are written with.
#[derive(Clone, Copy)]
pub(super) struct FunctionSyntax<'a> {
    pub type_parameters: Option<&'a TSTypeParameterDeclaration<'a>>,
    pub receiver: Option<&'a TSThisParameter<'a>>,
    pub parameters: &'a FormalParameters<'a>,
    pub result: Option<&'a TSTypeAnnotation<'a>>,
}

/// Returns the [`FunctionSyntax`] of a node. The parser's types for these share no trait.
macro_rules! function_syntax {
    ($node:expr) => {
        function_syntax!($node, $node.this_param.as_deref(), $node.return_type.as_deref())
    };
    ($node:expr, $receiver:expr, $result:expr) => {
        super::signatures::FunctionSyntax {
            type_parameters: $node.type_parameters.as_deref(),
            receiver: $receiver,
            parameters: &$node.params,
            result: $result,
        }
    };
}
pub(super) use function_syntax;

impl<'a> Checker<'a> {
    /// Returns the type of a function with one signature.
    pub(super) fn function(
        &mut self,
        kind: SignatureKind,
        syntax: FunctionSyntax<'a>,
        env: &Env<'a>,
    ) -> TypeId {
        let signatures = vec![self.signature(kind, syntax, env)];
        self.object(Object { signatures, ..Object::default() })
    }

    pub(super) fn signature(
        &mut self,
        kind: SignatureKind,
        syntax: FunctionSyntax<'a>,
        env: &Env<'a>,
    ) -> Signature {
        let env = self.with_constraints(syntax.type_parameters, env);
        let parameters = self.defer(Syntax::Parameters(syntax.parameters), &env);
        let receiver = syntax
            .receiver
            .map(|own| self.defer(annotated(own.type_annotation.as_deref(), own.span), &env));
        if let Some(parts) = identity_test(syntax) {
            let parts = parts.map(|part| self.defer(Syntax::Type(part), &env));
            let result = self.intern(Type::OpenCondition(parts));
            return Signature { kind, receiver, parameters, result, is_generic: false };
        }
        let result = self.defer(annotated(syntax.result, syntax.parameters.span), &env);
        Signature {
            kind,
            receiver,
            parameters,
            result,
            is_generic: syntax.type_parameters.is_some(),
        }
    }

    /// Returns `env` with each of `parameters` standing for its constraint.
    pub(super) fn with_constraints(
        &mut self,
        parameters: Option<&'a TSTypeParameterDeclaration<'a>>,
        env: &Env<'a>,
    ) -> Env<'a> {
        let parameters = || parameters.iter().flat_map(|list| &list.params);
        // A constraint may name any of the parameters, also its own.
        let mut env = parameters()
            .fold(env.clone(), |env, own| env.with(own.name.name.as_str(), TypeId::UNKNOWN));
        for parameter in parameters() {
            if let Some(constraint) = &parameter.constraint {
                let ty = self.defer(Syntax::Type(constraint), &env);
                env = env.with(parameter.name.name.as_str(), ty);
            }
        }
        env
    }

    pub(super) fn parameters(
        &mut self,
        parameters: &'a FormalParameters<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let mut all = Vec::new();
        for parameter in &parameters.items {
            let is_optional = parameter.optional || parameter.initializer.is_some();
            let ty =
                self.defer(annotated(parameter.type_annotation.as_deref(), parameter.span), env);
            all.push(Element { ty, count: if is_optional { Count::Optional } else { Count::One } });
        }
        if let Some(rest) = &parameters.rest {
            let rest = self.defer(annotated(rest.type_annotation.as_deref(), rest.span), env);
            self.spread(&mut all, rest)?;
        }
        Ok(self.tuple_of(all))
    }
}

/// Returns the declarations of a function that callers see: the overloads, or else the one with a body.
pub(super) fn visible_overloads<T>(
    all: impl Iterator<Item = T>,
    has_body: impl Fn(&T) -> bool,
) -> Vec<T> {
    let (implementation, overloads): (Vec<_>, Vec<_>) = all.partition(has_body);
    if overloads.is_empty() { implementation } else { overloads }
}

pub(super) fn annotated<'a>(
    annotation: Option<&'a TSTypeAnnotation<'a>>,
    span: oxc_span::Span,
) -> Syntax<'a> {
    annotation.map_or(Syntax::Inferred(span), |own| Syntax::Type(&own.type_annotation))
}

/// Returns `A`, `B` and `C` if the function is `<T>() => T extends A ? B : C` with literal branches.
/// `A` may also be written as `(A & T) | T`.
fn identity_test(syntax: FunctionSyntax<'_>) -> Option<[&TSType<'_>; 3]> {
    let [parameter] = &syntax.type_parameters?.params[..] else { return None };
    let is_parameter = |ty| bare_name(ty) == Some(parameter.name.name.as_str());
    let TSType::TSConditionalType(test) = syntax.result?.type_annotation.without_parenthesized()
    else {
        return None;
    };
    let mut tested = test.extends_type.without_parenthesized();
    if let TSType::TSUnionType(union) = tested
        && let [first, second] = &union.types[..]
        && let TSType::TSIntersectionType(both) = first.without_parenthesized()
        && let [inner, other] = &both.types[..]
        && is_parameter(second)
        && is_parameter(other)
    {
        tested = inner;
    }
    let branches = [&test.true_type, &test.false_type];
    (is_parameter(&test.check_type)
        && parameter.constraint.is_none()
        && syntax.parameters.is_empty()
        && branches.iter().all(|branch| matches!(branch, TSType::TSLiteralType(_))))
    .then_some([tested, branches[0], branches[1]])
}
