import type { ComponentType, JSX } from "preact";
import ThemeSwitch from "../islands/theme_switch.tsx";

export default function App({ Component, url }: { Component: ComponentType; url: URL }): JSX.Element {
  const link = (href: string, text: string) => (
    <a href={href} aria-current={url.pathname === href ? "page" : "false"}>{text}</a>
  );
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Spinfall</title>
        <link rel="icon" href="/logo.svg" />
        <link rel="stylesheet" href="/page.css" />
        <link rel="stylesheet" href="/charts.css" />
        <link rel="stylesheet" href="/form.css" />
        <link rel="stylesheet" href="/views.css" />
        <script src="/theme.js"></script>
      </head>
      <body>
        <a class="skip" href="#content">Skip to the content</a>
        <header class="masthead">
          <a class="brand" href="/">
            <img src="/logo.svg" alt="" width="26" height="26" />Spinfall
          </a>
          <nav aria-label="Pages">{link("/", "Runs")}{link("/new", "New problem")}</nav>
          <ThemeSwitch />
        </header>
        <main id="content">
          <Component />
        </main>
      </body>
    </html>
  );
}
