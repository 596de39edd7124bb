fn main() {
    // The page is embedded, and its files' names change with their content.
    println!("cargo::rerun-if-changed=../ui/dist");
    tauri_build::build();
}
