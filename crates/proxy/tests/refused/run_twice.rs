use abstract_factory::rest::Call;

fn main() {
    let call = Call::ready(1);
    let _ = call.execute();
    let _ = call.execute();
}
