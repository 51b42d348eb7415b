#pragma once

#include <QString>

namespace rackpanel {

/// Who or what has asked for something, as the activity log names it.
struct Requester
{
    Requester() = default;
    Requester(QString name) : name(std::move(name)) {}
    Requester(const char *name) : name(name) {}

    /// Not used for a window, whose name depends on who reads it.
    QString name;
    /// What the request was made through, such as a preset or an undo.
    QString via;
    /// The process id, if the requester is a window.
    qint64 window = 0;
    bool holdsRack = false;

    static QString thisWindow();
    static QString holdingWindow();

    bool isEmpty() const { return name.isEmpty() && window == 0; }
    /// `reader` is the process id of the window that shows the text, or 0 for the holder.
    QString toText(qint64 reader = 0) const;
    bool operator==(const Requester &) const = default;
};

} // namespace rackpanel
