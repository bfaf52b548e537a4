//! Simple factory: one function turns a sign into an operator, so that no caller has to.

/// The product.
trait Operator {
    fn apply(&self, a: i32, b: i32) -> i32;
}

struct Add;
struct Multiply;

impl Operator for Add {
    fn apply(&self, a: i32, b: i32) -> i32 {
        a + b
    }
}

impl Operator for Multiply {
    fn apply(&self, a: i32, b: i32) -> i32 {
        a * b
    }
}

/// The client, written once for every form.
fn calculate(operator: &impl Operator, a: i32, b: i32) -> String {
    format!("{a} and {b} make {}", operator.apply(a, b))
}

// Static: a function has one return type, so this factory takes its sign at compile time.

struct Sign<const SIGN: char>;

impl Sign<'+'> {
    fn operator() -> Add {
        Add
    }
}

impl Sign<'*'> {
    fn operator() -> Multiply {
        Multiply
    }
}

// Enum: the sign is read at run time, and the operators are a closed set.

enum AnyOperator {
    Add(Add),
    Multiply(Multiply),
}

impl Operator for AnyOperator {
    fn apply(&self, a: i32, b: i32) -> i32 {
        match self {
            Self::Add(operator) => operator.apply(a, b),
            Self::Multiply(operator) => operator.apply(a, b),
        }
    }
}

fn any_operator(sign: char) -> Option<AnyOperator> {
    match sign {
        '+' => Some(AnyOperator::Add(Add)),
        '*' => Some(AnyOperator::Multiply(Multiply)),
        _ => None,
    }
}

// Dyn: the sign is read at run time, and the box can hold an operator from any crate.

impl Operator for Box<dyn Operator> {
    fn apply(&self, a: i32, b: i32) -> i32 {
        (**self).apply(a, b)
    }
}

fn dyn_operator(sign: char) -> Option<Box<dyn Operator>> {
    match sign {
        '+' => Some(Box::new(Add)),
        '*' => Some(Box::new(Multiply)),
        _ => None,
    }
}

/// Adds and multiplies in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    let (add, multiply) = (Sign::<'+'>::operator(), Sign::<'*'>::operator());
    let chosen = |sign| any_operator(sign).expect("the sign is known");
    let boxed = |sign| dyn_operator(sign).expect("the sign is known");
    [
        ("static: Sign::<'+'>::operator()", [calculate(&add, 6, 7), calculate(&multiply, 6, 7)]),
        ("enum: any_operator('+')", ['+', '*'].map(|sign| calculate(&chosen(sign), 6, 7))),
        ("dyn: dyn_operator('+')", ['+', '*'].map(|sign| calculate(&boxed(sign), 6, 7))),
    ]
}

#[allow(clippy::print_stdout)]
fn main() {
    let forms = three_forms();
    for (form, results) in &forms {
        println!("{form}\n  {}", results.join("\n  "));
        assert_eq!(results, &forms[0].1, "the forms must agree");
    }
}
