mod boolshit;
mod debugger;
mod engine;
mod lang;
mod source;
#[cfg(test)]
mod testing;
mod vm;

fn main() {}
