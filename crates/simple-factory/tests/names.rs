//! The factories that pick by a name or a symbol.

use simple_factory::{
    beverage::{self, AnyBeverage, Factory, Level, Preferences, Shop, TeaFactory},
    lottery::{self, Game},
    operator::{self, Operator},
};

#[test]
fn every_spelling_of_a_symbol_picks_its_operator() {
    for (spellings, expected) in [("+＋", 9.0), ("-−－", 3.0), ("*×xX＊ｘ", 18.0), ("/÷／", 2.0)]
    {
        for symbol in spellings.chars() {
            let operator = operator::from_symbol(&format!(" {symbol} ")).unwrap();
            assert_eq!(operator.apply(6.0, 3.0), Ok(expected), "{symbol}");
        }
    }
}

#[test]
fn the_three_variants_make_the_same_operators() {
    use operator::{add, divide, multiply, subtract};
    let f = operator::Factory::new();
    let methods: [&dyn Operator; 4] = [&f.add(), &f.subtract(), &f.multiply(), &f.divide()];
    let functions: [&dyn Operator; 4] = [&add(), &subtract(), &multiply(), &divide()];
    for ((method, function), symbol) in methods.iter().zip(functions).zip(["+", "-", "*", "/"]) {
        let expected = operator::from_symbol(symbol).unwrap().apply(6.0, 3.0);
        assert_eq!([method.apply(6.0, 3.0), function.apply(6.0, 3.0)], [expected; 2]);
    }
}

#[test]
fn a_shop_prepares_what_any_form_of_factory_makes() {
    fn check(factory: impl Factory) {
        let preferences = Preferences::default().ice(Level::new(0).unwrap());
        assert_eq!(
            Shop::new(factory).order("  BLACK_tea ", preferences).unwrap().to_string(),
            "black tea: add sugar (5/10), add ice (0/10), shake, package"
        );
    }
    check(TeaFactory);
    check(&TeaFactory as &dyn Factory<Beverage = AnyBeverage>);
    check(beverage::from_fn(|name| TeaFactory.make(name).map(Box::new)));
}

#[test]
fn every_game_answers_to_its_code_and_name() {
    for &game in Game::ALL {
        assert_eq!(lottery::from_name(&game.code().to_lowercase()), Ok(game));
        assert_eq!(lottery::from_name(game.name()), Ok(game));
    }
}

#[test]
fn an_unknown_name_lists_the_choices_and_suggests_the_nearest() {
    for (error, nearest, choices) in [
        (TeaFactory.make("gren tea").unwrap_err(), Some("green tea"), 2),
        (TeaFactory.make("").unwrap_err(), None, 2),
        (lottery::from_name("sqq").unwrap_err(), Some("SSQ"), 10),
        (lottery::from_name("双色").unwrap_err(), Some("双色球"), 10),
        (operator::from_symbol("**").unwrap_err(), Some("*"), 4),
        (operator::from_symbol("%").unwrap_err(), None, 4),
    ] {
        assert_eq!((error.suggestion(), error.choices().len()), (nearest, choices), "{error}");
    }
}
