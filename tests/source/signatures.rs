//! What `program!` finds out about a shader with no driver.

use glowline::ErrorKind;

use crate::fault;

#[test]
fn a_version_below_the_top_is_an_error_with_no_driver() {
    let error = fault("float a;\n#version 410\nvoid main() {}").unwrap();
    assert_eq!(error.diagnostics()[0].message(), "#version must come first");
}

#[test]
fn an_array_takes_its_length_only_from_a_list_of_values() {
    let with = |value: &str| {
        let constants = "#version 420\nconst float A[2] = {1.0, 2.0};";
        fault(&format!(
            "{constants} uniform float B[] = {value}; void main() {{}}"
        ))
    };
    assert!(with("float[](1.0, 2.0)").is_none());
    assert_eq!(with("(A)").unwrap().kind(), ErrorKind::Unsupported);
}
