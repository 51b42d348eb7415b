#pragma once

#include "ui/controller/edit_dialog.h"

namespace rackpanel::ui {

class MendBar;

/// What the dialogs of the network services share: Apply, and a line with the service's state.
class ServiceDialog : public EditDialog
{
    Q_OBJECT

protected:
    ServiceDialog(const QString &title, ServiceState::Kind kind, WindowController &controller,
                  QWidget *parent);

    /// Adds `settings` above the status line, and starts showing the service's state.
    void setSettings(QLayout *settings);
    void refresh();

    /// Saves the change, and has a service that has failed try again even if nothing differs.
    void saveSettings(const RoomEdit &change, const std::function<void()> &then);

    virtual void apply() = 0;
    virtual Doubts doubts() const = 0;
    /// Updates the rest of the dialog. Returns the status text to show if there is no trouble.
    virtual QString showState(const ServiceState &state) = 0;

private:
    ServiceState::Kind m_kind;
    MendBar *m_mend;
    PlainLabel *m_status;
};

} // namespace rackpanel::ui
