//! `bossac`: that program's command line, order of steps and exit codes, on samtool's jobs.

mod arguments;
mod request;

use clap::Args;

use self::{arguments::Arguments, request::Request};
use super::{
    context::Context,
    output::{print, print_aside},
};
use crate::{
    board::Board,
    chip::{
        GpnvmBit,
        geometry::{ERASED, LOCK_REGION_BYTES, PAGE_BYTES},
        memory_map::FLASH_BASE,
    },
    connection::Control,
    error::{ErrorKind, Result},
    files,
    flash::{Boot, DIFFERS_HELP, FlashOptions, settings::BootCheck},
    image::{ConfigWords, Format, Image, Source},
    range::range_of,
};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const MISMATCH: u8 = 2;
/// At an offset, an archive or a page that is named as one is data for the firmware, and no mistake.
const ASSET_EXTENSIONS: [&str; 5] = ["gz", "zip", "xz", "htm", "html"];

/// Take bossac's command line, as does this program under the name `bossac`
///
/// `samtool bossac --help` lists the options. SAMTOOL_* variables still apply.
#[derive(Args)]
#[command(after_help = "Example:\n  samtool bossac -e -w -v -b -R firmware.bin")]
pub(super) struct Bossac {
    /// bossac's options and file
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

impl Bossac {
    /// Returns the exit code.
    pub(super) fn run(self, mut context: Context) -> u8 {
        let arguments = match Arguments::parse(&self.arguments) {
            Ok(arguments) => arguments,
            Err(mistake) => return refuse(&mistake),
        };
        if arguments.has('h') {
            print(arguments::help());
            // As bossac does.
            return FAILURE;
        }
        if arguments.has('V') {
            print(arguments::VERSION);
            return SUCCESS;
        }
        let request = match Request::new(&arguments) {
            Ok(request) => request,
            Err(mistake) => return refuse(&mistake),
        };
        let outcome = carry_out(&request, &mut context);
        if context.is_simulated() {
            print("The chip is simulated");
        }
        let error = match (context.close(), outcome) {
            (Ok(()), Ok(exit_code)) => return exit_code,
            (Err(error), _) | (_, Err(error)) => error,
        };
        context.terminal.show_error(&error);
        if error.kind() == ErrorKind::Mismatch {
            print("Verify failed");
            return MISMATCH;
        }
        FAILURE
    }
}

fn refuse(mistake: &str) -> u8 {
    print_aside(format!(
        "bossac: {mistake}\nTry 'bossac --help' for more information"
    ));
    FAILURE
}

/// Returns the exit code.
fn carry_out(request: &Request, context: &mut Context) -> Result<u8> {
    context.start()?;
    for warning in &request.warnings {
        context.observer().warn(warning);
    }
    let mut image = None;
    if request.read {
        context.files.output("the output", &request.file)?;
        files::check_writable(&request.file)?;
    } else if request.write || request.verify {
        context.files.input("the image", &request.file)?;
        image = Some(load_image(request)?);
    }
    let mut board = connect(request, context)?;
    let part = board.part();
    part.check_in_flash(&range_of(request.start, 1), ErrorKind::Usage)?;
    if let Some(regions) = request.lock {
        regions.on(part).check_exist(part)?;
    }
    let options = FlashOptions {
        boot: Boot::Keep,
        no_reset: true,
        force: true,
        ..context.options.flash_options()
    };

    if request.info {
        show_info(&mut board)?;
    }
    if let Some(regions) = request.unlock {
        print(format!("Unlock {} regions", regions.name()));
        board.remove_locks(regions.on(part))?;
    }
    if request.erase || request.write {
        erase_and_write(request, image.as_ref(), &mut board, &options, context)?;
    }
    if request.verify
        && let Some(image) = &image
    {
        print(format!("Verify {} bytes of flash", image.segments.bytes()));
        // A write has verified itself.
        if !request.write && !flash_holds(image, &mut board, &options, context)? {
            return Ok(MISMATCH);
        }
        print("Verify successful");
    }
    if request.read {
        let range = match request.read_bytes {
            Some(bytes) => range_of(request.start, bytes as usize),
            None => request.start..part.flash().end,
        };
        print(format!("Read {} bytes from flash", range.len()));
        let bytes = board.read(range, &options, context.observer())?;
        files::write_whole(&request.file, &bytes)?;
    }
    finish(request, &mut board, context)?;
    Ok(SUCCESS)
}

/// bossac takes any file as raw bytes. One with addresses of its own goes to them instead.
fn load_image(request: &Request) -> Result<Image> {
    let mut source = Source::new(&request.file);
    source.address = Some(request.start);
    let extension = request.file.extension().unwrap_or_default();
    let is_named_as_asset = ASSET_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known));
    if is_named_as_asset && request.start != FLASH_BASE {
        source.format = Some(Format::Binary);
    }
    match Image::load(&[source]) {
        Err(error) if error.kind() == ErrorKind::Usage && request.start == FLASH_BASE => {
            Image::load(&[Source::new(&request.file)])
        }
        outcome => outcome,
    }
}

fn connect(request: &Request, context: &mut Context) -> Result<Board> {
    if let Some(port) = &request.port {
        context.files.port(port)?;
        context.options.port = vec![port.clone()];
        context.options.probe.clear();
    }
    context.options.touch |= request.touch;
    context.options.verbose |= request.debug;
    // -s is the only way to the security bit, and is its consent.
    context.terminal.always_consents = request.secure;
    context.connect()
}

/// With both, it is one job, so blocks that are right already are left alone.
fn erase_and_write(
    request: &Request,
    image: Option<&Image>,
    board: &mut Board,
    options: &FlashOptions,
    context: &mut Context,
) -> Result<()> {
    let rest_of_flash = request.start..board.part().flash().end;
    let began = board.now();
    if request.erase {
        print("Erase flash");
    }
    if request.write
        && let Some(image) = image
    {
        let bytes = image.segments.bytes();
        let pages = bytes.div_ceil(PAGE_BYTES);
        print(format!("Write {bytes} bytes to flash ({pages} pages)"));
        let mut image = image.clone();
        if request.erase {
            let erased = vec![ERASED; rest_of_flash.len()];
            image.segments.fill_gaps(request.start, &erased);
            image.segments.join(0);
        }
        // bossac knows no config words: only its flags change settings.
        image.config = ConfigWords::default();
        let options = FlashOptions {
            boot: request.boot,
            ..options.clone()
        };
        board.flash(&image, &options, context.observer())?;
    } else {
        board.erase(rest_of_flash, options, context.observer())?;
    }
    context.terminal.clear_progress();
    let seconds = (board.now() - began).as_secs_f64();
    print(format!("Done in {seconds:.3} seconds"));
    Ok(())
}

fn flash_holds(
    image: &Image,
    board: &mut Board,
    options: &FlashOptions,
    context: &mut Context,
) -> Result<bool> {
    let differences = board.differences(image, options, context.observer())?;
    context.terminal.clear_progress();
    if differences.bytes == 0 {
        // Equal bytes still fail if the ECC cannot vouch for them.
        differences.into_result(DIFFERS_HELP)?;
        return Ok(true);
    }
    print("Verify failed");
    print(format!("Page errors: {}", differences.pages));
    print(format!("Byte errors: {}", differences.bytes));
    Ok(false)
}

/// The boot bit, the locks, the security bit and the reset.
fn finish(request: &Request, board: &mut Board, context: &mut Context) -> Result<()> {
    if request.boot != Boot::Keep {
        let boots_from_flash = request.boot == Boot::Flash;
        print(format!("Set boot flash {boots_from_flash}"));
        // A write has set it.
        if !request.write {
            board.change_gpnvm(
                |gpnvm| gpnvm.with(GpnvmBit::BOOT, boots_from_flash),
                BootCheck::Skipped,
                context.observer(),
            )?;
        }
    }
    if let Some(regions) = request.lock {
        print(format!("Lock {} regions", regions.name()));
        board.add_locks(regions.on(board.part()))?;
    }
    if request.secure {
        print("Set security");
        board.change_gpnvm(
            |gpnvm| gpnvm.with(GpnvmBit::SECURITY, true),
            BootCheck::Skipped,
            context.observer(),
        )?;
    }
    if request.reset && !request.secure {
        board.reset()?;
    } else if request.reset && board.control() == Control::UntilFirmwareRuns {
        // A secured chip may have fallen silent. Over SWD, securing it has reset it.
        let _ = board.reset();
    }
    Ok(())
}

fn show_info(board: &mut Board) -> Result<()> {
    let part = board.part();
    let state = board.state()?;
    let flash_bytes = part.flash_bytes();
    let mut locked: Vec<String> = state
        .locks
        .numbers()
        .map(|region| region.to_string())
        .collect();
    if locked.is_empty() {
        locked.push("none".into());
    }
    let rows = [
        (
            "Device",
            format!("ATSAM{}x{}", part.family(), flash_bytes.ilog2()),
        ),
        ("Version", board.peer().to_owned()),
        ("Address", format!("{FLASH_BASE:#x}")),
        ("Pages", (flash_bytes / PAGE_BYTES).to_string()),
        ("Page Size", format!("{PAGE_BYTES} bytes")),
        ("Total Size", format!("{}KB", flash_bytes >> 10)),
        ("Planes", state.descriptor.planes.to_string()),
        (
            "Lock Regions",
            (flash_bytes / LOCK_REGION_BYTES).to_string(),
        ),
        ("Locked", locked.join(",")),
        ("Security", state.gpnvm.is_secure().to_string()),
        ("Boot Flash", state.gpnvm.boots_from_flash().to_string()),
    ];
    for (label, value) in rows {
        print(format!("{label:13}: {value}"));
    }
    Ok(())
}
