fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=../../proto/caesura/v1");
    tonic_prost_build::configure()
        .build_server(false)
        .compile_protos(&["caesura/v1/caesura.proto"], &["../../proto"])
}
