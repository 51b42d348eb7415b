#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"

namespace rackpanel::ui {

/// The name and shortcut, as every editor of a preset has them.
class PresetHeading : public QWidget
{
    Q_OBJECT

public:
    PresetHeading(WindowController &controller, const Preset &preset);

    QString name() const { return m_name->text().trimmed(); }
    /// Writes the preset under what has been entered. Until then it has its old name.
    Result<> save(Preset preset) const;

private:
    WindowController &m_controller;
    QLineEdit *m_name;
    ComboBox *m_shortcut;
};

} // namespace rackpanel::ui
