import 'swagger-ui-dist/swagger-ui.css';
import './docs.css';
import SwaggerUI from 'swagger-ui-dist/swagger-ui-es-bundle.js';

// By default it would send the description's URL to a validator on another host.
SwaggerUI({ url: 'openapi.json', dom_id: '#app', validatorUrl: null, deepLinking: true });
