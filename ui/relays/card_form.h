#pragma once

#include "ui/controller/device_handle.h"

namespace rackpanel::ui {

/// The values on a card's bench, as text. Each is what the card or the rack file has, unless the
/// user has typed something else.
class CardForm
{
public:
    /// The first two go to the card, and the others to the rack file.
    enum Column { Delay, Mode, Action, Group, Pause, Limit, ColumnCount };

    explicit CardForm(const DeviceHandle &handle)
        : m_handle(handle), m_typed(handle.controller().unapplied())
    {
    }

    /// A mode is its keyword, and a group its letter.
    QString value(int column, int relay) const;
    void set(int column, int relay, const QString &text);
    /// The card's buttons that would still move a relay which has an interlock or a limit.
    ChannelSet bypassingButtons() const;

    // What it takes to apply what was typed. The error names a value that cannot be read.
    Result<QList<Change>> cardChanges() const;
    Result<RackEdit> fileEdit() const;

private:
    QString stored(int column, int relay) const;
    void put(int column, int relay, const QString &text);
    ChannelSet typedIn(Column column) const;
    ChannelSet membersOf(const QString &group) const;
    Result<QList<Interlock>> interlocks() const;

    const DeviceHandle &m_handle;
    WindowController::Typed &m_typed;
};

} // namespace rackpanel::ui
