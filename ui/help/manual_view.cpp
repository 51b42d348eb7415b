#include "ui/help/manual_view.h"

#include "ui/style/theme.h"

#include <QEvent>
#include <QImage>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace rackpanel::ui {

namespace {

/// As GitHub makes them, since the same files are read there.
QString anchorOf(const QString &heading)
{
    static const QRegularExpression dropped(R"([^\w\- ])");
    return heading.toLower().remove(dropped).replace(' ', '-');
}

/// Calls `visit` with a cursor that selects each run of like characters.
void forEachRun(QTextDocument &document, const std::function<void(QTextCursor &)> &visit)
{
    QList<std::pair<int, int>> runs;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        for (const QTextLayout::FormatRange &range : block.textFormats())
            runs.emplaceBack(block.position() + range.start, range.length);
    }
    QTextCursor cursor(&document);
    cursor.beginEditBlock();
    for (const auto &[start, length] : std::as_const(runs)) {
        cursor.setPosition(start);
        cursor.setPosition(start + length, QTextCursor::KeepAnchor);
        visit(cursor);
    }
    cursor.endEditBlock();
}

void formatTable(QTextTable &table, const Theme &theme)
{
    QTextTableFormat format = table.format();
    format.setCellPadding(5);
    format.setCellSpacing(0);
    format.setBorder(1);
    format.setBorderCollapse(true);
    format.setBorderBrush(theme.line);
    format.setBottomMargin(10);
    table.setFormat(format);
}

} // namespace

ManualView::ManualView()
{
    setAccessibleName(tr("Page"));
    setOpenExternalLinks(true);
    setFont(scaled(font(), 1.1));
    document()->setDocumentMargin(18);
}

QUrl ManualView::urlOf(const QString &page)
{
    return {"qrc:/manual/docs/" + page};
}

void ManualView::doSetSource(const QUrl &url, QTextDocument::ResourceType)
{
    QTextBrowser::doSetSource(url, QTextDocument::MarkdownResource);
    format();
    fitPictures();
    if (url.hasFragment())
        scrollToAnchor(url.fragment());
}

void ManualView::format()
{
    const Theme theme(palette());
    QTextCursor batch(document());
    batch.beginEditBlock();
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        QTextCursor cursor(block);
        QTextBlockFormat format = block.blockFormat();
        if (format.hasProperty(QTextFormat::BlockCodeFence)) {
            format.setBackground(theme.cell);
            format.setNonBreakableLines(false);
        } else if (!cursor.currentTable()) {
            format.setTopMargin(format.headingLevel() > 1 ? 22 : block.textList() ? 3 : 8);
            format.setBottomMargin(block.textList() ? 3 : 8);
        }
        cursor.setBlockFormat(format);
        if (format.headingLevel() > 0) {
            QTextCharFormat anchor;
            anchor.setAnchor(true);
            anchor.setAnchorNames({anchorOf(block.text())});
            cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
            cursor.mergeCharFormat(anchor);
        }
    }
    for (QTextFrame *frame : document()->rootFrame()->childFrames()) {
        if (auto *table = qobject_cast<QTextTable *>(frame))
            formatTable(*table, theme);
    }
    QTextCharFormat link;
    link.setForeground(theme.accent);
    forEachRun(*document(), [&link](QTextCursor &run) {
        if (!run.charFormat().anchorHref().isEmpty())
            run.mergeCharFormat(link);
    });
    batch.endEditBlock();
}

int ManualView::pictureRoom() const
{
    // In steps, so that resizing the window does not scale every picture for each pixel.
    return std::max(100, (width() - 70) / 40 * 40);
}

void ManualView::fitPictures()
{
    const int room = m_pictureWidth = pictureRoom();
    forEachRun(*document(), [this, room](QTextCursor &run) {
        QTextImageFormat picture = run.charFormat().toImageFormat();
        if (!picture.isValid())
            return;
        // Scaled here, since the document would do it without smoothing.
        const QImage whole(":/manual/docs/" + picture.name());
        const int shown = std::min(whole.width(), room);
        document()->addResource(
            QTextDocument::ImageResource, document()->baseUrl().resolved(picture.name()),
            whole.scaledToWidth(qRound(shown * devicePixelRatio()), Qt::SmoothTransformation));
        picture.setWidth(shown);
        run.setCharFormat(picture);
    });
}

void ManualView::resizeEvent(QResizeEvent *event)
{
    QTextBrowser::resizeEvent(event);
    if (m_pictureWidth != pictureRoom())
        fitPictures();
}

void ManualView::changeEvent(QEvent *event)
{
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        format();
}

} // namespace rackpanel::ui
