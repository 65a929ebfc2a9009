//! The header that gives a call its deadline.

use std::time::Duration;

use tonic::Status;

use crate::status::quoted;

/// Reads a `grpc-timeout` header: up to eight digits, and a letter for the unit.
pub(crate) fn parse_timeout(value: &[u8]) -> Result<Duration, Status> {
    let invalid = || {
        let value = quoted(&String::from_utf8_lossy(value));
        Status::invalid_argument(format!("grpc-timeout is {value}, and must be up to 8 digits and one of HMSmun"))
    };
    let (unit, digits) = value.split_last().ok_or_else(invalid)?;
    if !(1..=8).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
        return Err(invalid());
    }
    let count = digits.iter().fold(0, |count, digit| count * 10 + u64::from(digit - b'0'));
    match unit {
        b'H' => Ok(Duration::from_hours(count)),
        b'M' => Ok(Duration::from_mins(count)),
        b'S' => Ok(Duration::from_secs(count)),
        b'm' => Ok(Duration::from_millis(count)),
        b'u' => Ok(Duration::from_micros(count)),
        b'n' => Ok(Duration::from_nanos(count)),
        _ => Err(invalid()),
    }
}

#[cfg(test)]
mod tests {
    use tonic::Code;

    use super::*;

    #[test]
    fn a_timeout_is_read_in_every_unit() {
        let seconds = |value: &str| parse_timeout(value.as_bytes()).unwrap().as_secs_f64();
        assert_eq!(["2H", "2M", "2S", "500m", "250000u", "0n"].map(seconds), [7200.0, 120.0, 2.0, 0.5, 0.25, 0.0]);
        assert_eq!(seconds("99999999H"), 99_999_999.0 * 3600.0);
    }

    #[test]
    fn a_malformed_timeout_is_refused() {
        for value in ["", "S", "5", "5s", "-5S", "+5S", "1.5S", "123456789S", "5é"] {
            assert_eq!(parse_timeout(value.as_bytes()).unwrap_err().code(), Code::InvalidArgument, "{value}");
        }
    }
}
