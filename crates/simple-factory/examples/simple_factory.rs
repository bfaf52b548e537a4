//! Simple factory: one function turns a sign into an operator, so that no caller has to.

/// The product.
trait Operator {
    fn name(&self) -> &str;
    fn apply(&self, a: f64, b: f64) -> f64;
}

struct Add;

impl Operator for Add {
    fn name(&self) -> &str {
        "plus"
    }

    fn apply(&self, a: f64, b: f64) -> f64 {
        a + b
    }
}

struct Multiply;

impl Operator for Multiply {
    fn name(&self) -> &str {
        "times"
    }

    fn apply(&self, a: f64, b: f64) -> f64 {
        a * b
    }
}

/// The client, written once for every form.
fn calculate(operator: &impl Operator, a: f64, b: f64) -> String {
    format!("{a} {} {b} is {}", operator.name(), operator.apply(a, b))
}

// Static: you name the type, as in `calculate(&Add, 6.0, 7.0)`, and need no factory.
//
// A factory that reads the sign at run time would return `Add` from one arm and `Multiply` from
// another. But a function has one return type, even when it says `impl Operator` (error E0308).
// The enum and the box are the two ways to make one type out of several.

// Enum: one type that is any operator of a closed set.

enum AnyOperator {
    Add(Add),
    Multiply(Multiply),
}

impl Operator for AnyOperator {
    fn name(&self) -> &str {
        match self {
            Self::Add(operator) => operator.name(),
            Self::Multiply(operator) => operator.name(),
        }
    }

    fn apply(&self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add(operator) => operator.apply(a, b),
            Self::Multiply(operator) => operator.apply(a, b),
        }
    }
}

/// The factory, in enum form.
fn any_operator(sign: char) -> Option<AnyOperator> {
    match sign {
        '+' => Some(AnyOperator::Add(Add)),
        '*' => Some(AnyOperator::Multiply(Multiply)),
        _ => None,
    }
}

// Dyn: one type that points to any operator at all.

impl Operator for Box<dyn Operator> {
    fn name(&self) -> &str {
        (**self).name()
    }

    fn apply(&self, a: f64, b: f64) -> f64 {
        (**self).apply(a, b)
    }
}

/// The factory, in dyn form.
fn dyn_operator(sign: char) -> Option<Box<dyn Operator>> {
    match sign {
        '+' => Some(Box::new(Add)),
        '*' => Some(Box::new(Multiply)),
        _ => None,
    }
}

/// Adds and multiplies in each form.
#[allow(clippy::print_stdout)]
pub fn main() {
    println!("static: Add, Multiply");
    println!("  {}", calculate(&Add, 6.0, 7.0));
    println!("  {}", calculate(&Multiply, 6.0, 7.0));

    println!("enum: any_operator(sign)");
    for sign in ['+', '*'] {
        let operator = any_operator(sign).expect("the factory knows both signs");
        println!("  {}", calculate(&operator, 6.0, 7.0));
    }

    println!("dyn: dyn_operator(sign)");
    for sign in ['+', '*'] {
        let operator = dyn_operator(sign).expect("the factory knows both signs");
        println!("  {}", calculate(&operator, 6.0, 7.0));
    }
}
