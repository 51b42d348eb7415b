#pragma once

#include <QString>

#include <chrono>
#include <optional>

namespace rackpanel {

/// Accepts "90" (seconds), "0,5", "500ms", "1.5 min", "1h30", "1 hour and 30 minutes", "1:30"
/// (minutes and seconds) and "1:30:00".
std::optional<std::chrono::milliseconds> parseFineTime(const QString &text);
/// Like parseFineTime(), for a time in whole seconds.
std::optional<std::chrono::seconds> parseDuration(const QString &text);

/// "0.5s" or "1h 30m", which parseFineTime() reads back.
QString formatFineTime(std::chrono::milliseconds time);
QString formatDuration(std::chrono::seconds duration);
/// "0:27" or "1:30:00"
QString formatCountdown(std::chrono::seconds duration);

} // namespace rackpanel
