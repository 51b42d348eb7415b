#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// The name and shortcut fields that all preset editors share.
class PresetHeading : public QWidget
{
    Q_OBJECT

public:
    PresetHeading(WindowController &controller, const Preset &preset);

    QString name() const { return m_name->text().trimmed(); }
    /// Saves `preset` with the entered name and shortcut. Pass it in with its old name.
    Result<> save(Preset preset) const;

private:
    WindowController &m_controller;
    QLineEdit *m_name;
    ComboBox *m_shortcut;
};

} // namespace rackpanel::ui
