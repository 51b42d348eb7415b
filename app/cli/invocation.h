#pragma once

#include "core/config/rack_config.h"

#include <QMap>
#include <QStringList>

#include <span>

namespace rackpanel::cli {

class CommandContext;

struct Command
{
    enum class Needs {
        Nothing,
        Path,      ///< needs only the rack file's path, so it works even if the file is broken
        Files,     ///< leaves the devices and the room's files alone, so it need not wait its turn
        Rack,      ///< runs in the rack's holder if there is one
        Switching, ///< like Rack, and switches off even with a broken rack file and no holder
        Mending,   ///< like Rack, and works even if the rack file is broken or gone
        Reading,   ///< like Rack, but changes nothing, so it may run late
        Records,   ///< like Reading, and works even with a broken rack file and no holder
        Endless,   ///< runs in the holder until stopped, and becomes the holder if there is none
        Holder,    ///< must be the holder
    };

    /// One word or two.
    QString name;
    /// Argument names in capitals. Brackets mean optional, and a final "..." allows more.
    QString arguments;
    /// The command's own options, as the help shows them.
    QString options;
    QString summary;
    Needs needs = Needs::Rack;
    /// Returns an error for a wrong call, with nothing changed. Otherwise it must finish the
    /// CommandContext, now or later.
    std::function<Result<>(CommandContext &)> start;
    /// Whether it works with --port, where there is no rack file.
    enum class Port { Allowed, Refused } port = Port::Allowed;
    /// Whether the first argument names a file that the calling process reads.
    enum class Input { None, Required, IfPresent } input = Input::None;

    QString usage() const { return QStringList{name, arguments, options}.join(' ').simplified(); }
};

std::span<const Command> allCommands();

/// A command line that has been checked as far as that is possible without the rack.
struct Invocation
{
    /// Null for --help and --version. The arguments are then all the words.
    const Command *command = nullptr;
    QStringList arguments;
    QMap<QString, QStringList> options;

    /// `words` does not include the program's name.
    static Result<Invocation> parse(const QStringList &words);

    bool has(const QString &option) const { return options.contains(option); }
    QString value(const QString &option) const { return options.value(option).value(0); }
    std::optional<QString> given(const QString &option) const
    {
        return has(option) ? std::optional(value(option)) : std::nullopt;
    }
    /// As parse() takes them.
    QStringList words() const;
    /// The same call for the device that the rack has on --port. Unchanged if it has no such port.
    Result<Invocation> through(const RackConfig &rack) const;
    /// The model of that name, with --size and the like.
    Result<const Model *> model(const QString &name) const;
    /// --baud, or else the model's speed.
    Result<int> baud(const Model &model) const;
};

} // namespace rackpanel::cli
