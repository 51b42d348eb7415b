#pragma once

#include "core/base/json.h"

namespace rackpanel {

/// Something in a file that is not understood: an unknown key, or a value that cannot be read. It
/// holds back the thing that it stands in, such as a device or an entry, until it is mended.
struct Doubt
{
    QString file;
    int line = 0;
    int column = 0;
    /// A sentence, which begins in lower case.
    QString cause;
    /// The key of the held thing under which it stands, or which is missing there.
    QString key;
    /// The key that was probably meant, if that is not there already.
    QString meant;
    /// False if it is about something missing, or about several keys together.
    bool mayBeNote = false;

    /// The cause, after the file's name and the line.
    QString toText() const;
    bool operator==(const Doubt &) const = default;
};

using Doubts = QList<Doubt>;

/// The text of the first; empty if there is none.
QString firstText(const Doubts &doubts);
/// Whether the value of that key is not known for sure.
bool concern(const Doubts &doubts, const QString &key);

enum class Mend { UseMeantKey, KeepAsNote };
/// `root` is the whole of what was read.
void mend(Json &root, const Doubt &doubt, Mend how);

/// A writer's last step for each thing that can be held back. It has made `json` from `origin`.
using Finish = std::function<Json(Json json, const Json &origin, const Doubts &doubts)>;
/// The Finish of a save: it puts back, as it was typed, each key that is in doubt.
Json keepingDoubted(Json json, const Json &origin, const Doubts &doubts);
/// The Finish that changes nothing, by which two values can be compared.
Json asWritten(Json json, const Json &origin, const Doubts &doubts);
/// Whether a save means what was edited. It does not if it adds a doubt, or if keepingDoubted() has
/// undone part of the edit. `isWhole` is asked that only where there are doubts.
Result<> checkSaved(const Doubts &before, const Doubts &after,
                    const std::function<bool()> &isWhole);

} // namespace rackpanel
