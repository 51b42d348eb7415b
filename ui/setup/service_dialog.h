#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

class MendBar;

/// What the dialogs of the network services share: Apply, and a line with the service's state.
class ServiceDialog : public Dialog
{
    Q_OBJECT

protected:
    ServiceDialog(const QString &title, ServiceState::Kind kind, WindowController &controller,
                  QWidget *parent);

    WindowController &controller() const { return m_controller; }
    /// Adds `settings` above the status line, and starts showing the service's state.
    void setSettings(QLayout *settings);
    void refresh();

    virtual Result<> apply() = 0;
    virtual Doubts doubts() const = 0;
    /// Updates the rest of the dialog. Returns the status text to show if there is no trouble.
    virtual QString showState(const ServiceState &state) = 0;

private:
    ServiceState::Kind m_kind;
    WindowController &m_controller;
    MendBar *m_mend;
    PlainLabel *m_status;
};

} // namespace rackpanel::ui
