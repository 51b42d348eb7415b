#pragma once

#include "core/base/result.h"

#include <QMap>
#include <QStringList>

#include <span>

namespace rackpanel::cli {

class CommandContext;

/// One row of the table of commands.
struct Command
{
    enum class Needs {
        Nothing,
        Path,    ///< only where the rack file is, so it works whatever that holds
        Files,   ///< leaves the devices and the rack file alone, so it need not wait its turn
        Rack,    ///< runs in the rack's holder if there is one
        Reading, ///< likewise, and changes nothing, so it may run late
        Records, ///< like Reading, and works even with a broken rack file and no holder
        Staying, ///< likewise, and otherwise becomes the holder
        Holding, ///< must be the holder
    };

    /// One word or two.
    QString name;
    /// Each word in capitals is an argument, optional in brackets; "..." after the last allows
    /// more.
    QString arguments;
    /// Its own options, as the help shows them.
    QString options;
    QString summary;
    Needs needs = Needs::Rack;
    /// An error means a wrong call, with nothing changed. Otherwise it must finish the
    /// CommandContext, sooner or later.
    Result<> (*start)(CommandContext &) = nullptr;
    /// Its first argument names a file, or may, which the caller reads.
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
};

} // namespace rackpanel::cli
