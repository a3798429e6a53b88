//! Finds the names that `infer` declares. They are in scope even where no type is found for them.

use oxc_ast::ast::{
    FormalParameters, TSInferType, TSSignature, TSTupleElement, TSType, TSTypeAnnotation,
};

/// An `infer` in the type after `extends`.
pub(super) struct InferSyntax<'a> {
    pub infer: &'a TSInferType<'a>,
    /// What it stands for if nothing is found for it.
    pub fallback: Fallback,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fallback {
    Unknown,
    /// The `unknown[]` of a rest.
    List,
    /// Its place may imply a constraint that we do not know.
    Undecided,
}

impl<'a> InferSyntax<'a> {
    pub(super) fn name(&self) -> &'a str {
        self.infer.type_parameter.name.name.as_str()
    }
}

/// Adds each `infer` in `ty` to `found`, apart from those that belong to another conditional type.
pub(super) fn collect_infers<'a>(
    ty: &'a TSType<'a>,
    fallback: Fallback,
    found: &mut Vec<InferSyntax<'a>>,
) {
    let mut all = |types: &mut dyn Iterator<Item = &'a TSType<'a>>, fallback| {
        types.for_each(|ty| collect_infers(ty, fallback, found));
    };
    match ty {
        TSType::TSInferType(infer) => found.push(InferSyntax { infer, fallback }),
        TSType::TSParenthesizedType(own) => collect_infers(&own.type_annotation, fallback, found),
        TSType::TSTypeOperatorType(own) => collect_infers(&own.type_annotation, fallback, found),
        TSType::TSArrayType(own) => collect_infers(&own.element_type, Fallback::Unknown, found),
        TSType::TSUnionType(own) => all(&mut own.types.iter(), Fallback::Unknown),
        TSType::TSIntersectionType(own) => all(&mut own.types.iter(), Fallback::Unknown),
        TSType::TSTemplateLiteralType(own) => all(&mut own.types.iter(), Fallback::Undecided),
        TSType::TSTypeReference(own) => {
            all(&mut own.type_arguments.iter().flat_map(|list| &list.params), Fallback::Undecided);
        }
        TSType::TSImportType(own) => {
            all(&mut own.type_arguments.iter().flat_map(|list| &list.params), Fallback::Undecided);
        }
        TSType::TSIndexedAccessType(own) => {
            all(&mut [&own.object_type, &own.index_type].into_iter(), Fallback::Undecided);
        }
        TSType::TSConditionalType(own) => all(
            &mut [&own.check_type, &own.true_type, &own.false_type].into_iter(),
            Fallback::Undecided,
        ),
        TSType::TSMappedType(own) => {
            all(&mut own.type_annotation.iter().chain([&own.constraint]), Fallback::Undecided);
        }
        TSType::TSTypePredicate(own) => {
            in_annotation(own.type_annotation.as_deref(), Fallback::Undecided, found);
        }
        TSType::TSNamedTupleMember(own) => in_element(&own.element_type, fallback, found),
        TSType::TSTupleType(own) => own
            .element_types
            .iter()
            .for_each(|element| in_element(element, Fallback::Unknown, found)),
        TSType::TSConstructorType(own) => in_function(&own.params, Some(&own.return_type), found),
        TSType::TSFunctionType(own) => {
            let this = own.this_param.as_ref().and_then(|this| this.type_annotation.as_deref());
            in_annotation(this, Fallback::Unknown, found);
            in_function(&own.params, Some(&own.return_type), found);
        }
        TSType::TSTypeLiteral(own) => {
            own.members.iter().for_each(|member| in_member(member, found));
        }
        _ => {}
    }
}

fn in_annotation<'a>(
    annotation: Option<&'a TSTypeAnnotation<'a>>,
    fallback: Fallback,
    found: &mut Vec<InferSyntax<'a>>,
) {
    if let Some(annotation) = annotation {
        collect_infers(&annotation.type_annotation, fallback, found);
    }
}

fn in_element<'a>(
    element: &'a TSTupleElement<'a>,
    fallback: Fallback,
    found: &mut Vec<InferSyntax<'a>>,
) {
    match element {
        TSTupleElement::TSOptionalType(own) => {
            collect_infers(&own.type_annotation, fallback, found);
        }
        TSTupleElement::TSRestType(own) => {
            collect_infers(&own.type_annotation, Fallback::List, found);
        }
        other => collect_infers(other.to_ts_type(), fallback, found),
    }
}

fn in_function<'a>(
    parameters: &'a FormalParameters<'a>,
    result: Option<&'a TSTypeAnnotation<'a>>,
    found: &mut Vec<InferSyntax<'a>>,
) {
    for parameter in &parameters.items {
        in_annotation(parameter.type_annotation.as_deref(), Fallback::Unknown, found);
    }
    let rest = parameters.rest.as_ref().and_then(|rest| rest.type_annotation.as_deref());
    in_annotation(rest, Fallback::List, found);
    in_annotation(result, Fallback::Unknown, found);
}

fn in_member<'a>(member: &'a TSSignature<'a>, found: &mut Vec<InferSyntax<'a>>) {
    match member {
        TSSignature::TSPropertySignature(own) => {
            in_annotation(own.type_annotation.as_deref(), Fallback::Unknown, found);
        }
        TSSignature::TSIndexSignature(own) => {
            in_annotation(Some(&own.type_annotation), Fallback::Unknown, found);
        }
        TSSignature::TSMethodSignature(own) => {
            in_function(&own.params, own.return_type.as_deref(), found);
        }
        TSSignature::TSCallSignatureDeclaration(own) => {
            in_function(&own.params, own.return_type.as_deref(), found);
        }
        TSSignature::TSConstructSignatureDeclaration(own) => {
            in_function(&own.params, own.return_type.as_deref(), found);
        }
    }
}
